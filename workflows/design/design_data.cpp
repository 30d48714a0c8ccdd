#include <fmt/format.h>

#include "io/text/csv.hpp"
#include "workflows/design/design.hpp"
#include "workflows/json.hpp"

namespace groutflow {
namespace {

Json json_of(const WaterResult& result) {
  const WaterTest& test = result.test;
  Json one{
      {"name", test.name()},
      {"hole", test.logged.hole},
      {"depth", or_null(test.depth)},
      {"length", test.length},
      {"lugeon", result.reading.lugeon},
      {"pattern", test.steps.empty() ? Json() : Json(name(result.reading.pattern))},
      {"permeability", or_null(result.permeability)},
      {"transmissivity", result.size.transmissivity},
      {"hydraulic_aperture", result.size.hydraulic_aperture},
      {"physical_aperture", or_null(result.size.physical_aperture)},
      {"half_length", or_null(result.size.half_length)},
      {"stated_lugeon", or_null(test.logged.stated_lugeon)},
      {"stated_permeability", or_null(test.logged.stated_permeability)},
      {"doubtful", result.doubtful},
      {"depth_along_hole", or_null(test.depth_along_hole)},
      {"inclination", or_null(test.inclination)},
      {"bound",
       test.bound == Bound::none ? Json() : Json(test.bound == Bound::below ? "below" : "above")},
      {"steps", Json::array()}};
  for (std::size_t i = 0; i < test.steps.size(); ++i) {
    one["steps"].push_back({{"pressure", or_null(test.logged.steps[i].gauge)},
                            {"effective_pressure", test.steps[i].effective_pressure},
                            {"rate", test.steps[i].rate},
                            {"lugeon", result.reading.lugeons[i]},
                            {"stated_lugeon", or_null(test.logged.steps[i].stated_lugeon)}});
  }
  if (const std::optional<JointSet>& set = result.joints) {
    Json& joints = one["joints"] = {{"apertures", set->apertures},
                                    {"grouted", set->grouted},
                                    {"lugeon_left", set->lugeon_left}};
    joints["allowed_pressure"] = or_null(set->allowed_pressure);
    joints["widest_spread"] = or_null(set->widest_spread);
    joints["narrowest_spread"] = or_null(set->narrowest_spread);
  }
  return one;
}

Json json_of(const UpliftResult& result) {
  const Uplift& uplift = result.uplift;
  return {{"k1", uplift.k1},
          {"k2", uplift.k2()},
          {"k2_approximate", uplift.approximate_k2()},
          {"max_pressure", uplift.max_pressure()},
          {"max_gin", result.aperture ? Json(uplift.max_gin(*result.aperture)) : Json()},
          {"normalised_spread", uplift.spread / uplift.ground.depth},
          {"normalised_pressure",
           result.pressure ? Json(uplift.normalised(*result.pressure)) : Json()}};
}

Json json_of(const Growth& growth) {
  return {{"growth_angle", growth.angle},
          {"k_i", growth.intensity.opening},
          {"k_ii", growth.intensity.sliding},
          {"k_eq", growth.equivalent},
          {"toughness", growth.toughness}};
}

Json json_of(const JointResult& result, bool has_modulus) {
  const Joint& joint = result.joint;
  Json one{{"max_pressure", result.max_pressure},
           {"max_pressure_either_way", result.either_way},
           {"normal_stress", joint.normal_stress},
           {"half_length", joint.half_length}};
  one.update(json_of(result.growth));
  const Compliance s = joint.rock.elastic.compliance();
  if (has_modulus)
    one["compliance"] = {{"s11", s.s11}, {"s22", s.s22}, {"s12", s.s12},
                         {"s66", s.s66}, {"s16", s.s16}, {"s26", s.s26}};
  if (result.pressure) {
    const Growth growth = joint.growth(*result.pressure);
    one["planned"] = {{"pressure", *result.pressure}, {"verdict", verdict(growth)}};
    one["planned"].update(json_of(growth));
  }
  return one;
}

Json json_of(const StageResult& stage) {
  const StageLimits& limits = stage.limits;
  const std::optional<Hazard> governing = limits.governing();
  Json one{{"name", stage.values.name}, {"depth", or_null(stage.values.depth)}};
  for (const Hazard hazard : hazards) one[std::string(name(hazard))] = or_null(limits[hazard]);
  one.update({{"governs", governing ? Json(name(*governing)) : Json()},
              {"safety_factor", limits.caution.safety_factor},
              {"allowed_pressure", or_null(limits.allowed_pressure())},
              {"max_gin", or_null(limits.gin)},
              {"allowed_gin", or_null(limits.allowed_gin())},
              {"planned_pressure", or_null(stage.values.pressure)},
              {"half_length", stage.joint ? Json(stage.joint->joint.half_length) : Json()},
              {"growth_angle", stage.joint ? Json(stage.joint->growth.angle) : Json()},
              {"depth_along_hole", or_null(stage.values.depth_along_hole)},
              {"inclination", or_null(stage.values.inclination)},
              {"allowed_gauge_pressure", or_null(stage.gauge_pressure)}});
  return one;
}

Json json_of(const TreatedSection& treated) {
  const TreatedGround& ground = treated.ground;
  const auto [veins, columns] = settlement_ratios(treated);
  const auto& both = treated.strengths;
  return {{"take", treated.take},
          {"replacement_ratio", ground.replacement_ratio},
          {"modulus_series", ground.in_series(treated.soil_modulus, treated.grout_modulus)},
          {"modulus_parallel", ground.in_parallel(treated.soil_modulus, treated.grout_modulus)},
          {"strength", both ? Json(ground.in_parallel(both->first, both->second)) : Json()},
          {"settlement_ratio_series", veins},
          {"settlement_ratio_parallel", columns}};
}

template <class Results>
Json list_of(const Results& results) {
  Json list = Json::array();
  for (const auto& result : results) list.push_back(json_of(result));
  return list;
}

}  // namespace

std::string json_design(const Design& design) {
  const Site& site = design.site;
  Json all{{"title", site.title}};
  if (site.water) {
    Json& water = all["water_test"] =
        design.water.size() == 1 ? json_of(design.water.front()) : Json::object();
    water["tests"] = list_of(design.water);
    water["skipped"] = Json::array();
    for (const SkippedTest& test : site.water->skipped)
      water["skipped"].push_back({{"name", test.name}, {"reason", test.reason}});
  }
  if (design.uplift) all["uplift"] = json_of(*design.uplift);
  if (design.joint) all["joint"] = json_of(*design.joint, site.joint && site.joint->has_modulus);
  all["stages"] = list_of(design.stages);
  if (site.rock_mass)
    all["rock_mass"] = {{"modulus", site.rock_mass->value},
                        {"correlation", site.rock_mass->correlation}};
  if (site.treated) all["treated_ground"] = json_of(*site.treated);
  return printed_json(std::move(all), design.warnings);
}

std::string design_table(const Design& design) {
  Json rows = design.stages.empty() ? list_of(design.water) : list_of(design.stages);
  if (rows.empty())
    throw InputError("--csv: the site has no stages and no water tests\n  Leave the flag out.");
  std::string header;
  std::string body;
  for (Json& row : rows) {
    row.erase("steps");
    row.erase("joints");
    header.clear();
    for (const auto& [key, value] : row.items()) {
      body += header.empty() ? "\n" : ",";
      header.append(header.empty() ? "" : ",").append(key);
      if (!value.is_null())
        body += value.is_string() ? csv_text(value.get<std::string>()) : value.dump();
    }
  }
  return header + body + "\n";
}

}  // namespace groutflow
