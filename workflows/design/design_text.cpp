#include <fmt/format.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "postproc/planned_limits.hpp"
#include "workflows/design/design.hpp"

namespace groutflow {
namespace {

constexpr std::size_t most_tests_by_step = 3;

using Show = std::string (*)(double);

std::string or_dash(std::optional<double> value, Show show) { return value ? show(*value) : "-"; }
std::string plain(double value) { return display::number(value); }
std::string speed(double value) { return fmt::format("{:.3g} m/s", value); }
std::string degrees(double angle) { return fmt::format("{:.2f} deg", angle * 180 / pi + 0.0); }
std::string intensity(double value) { return display::number(value / 1e6) + " MPa m^0.5"; }

/// Drops the columns in which no row has a value.
TextTable without_empty_columns(TextTable table) {
  for (auto column = std::ssize(table.headings); column-- > 1;) {
    const auto empty = [column](const auto& row) { return row.begin()[column] == "-"; };
    if (!std::all_of(table.rows.begin(), table.rows.end(), empty)) continue;
    table.headings.erase(table.headings.begin() + column);
    for (auto& row : table.rows) row.erase(row.begin() + column);
  }
  return table;
}

TextTable gauge_table(const Design& design) {
  TextTable table{
      fmt::format("Allowed at a gauge on the surface, for a grout of {} kg/m3 and no line loss",
                  plain(design.site.grout_density)),
      {"Stage", "At the joint", "Grout's head", "At the gauge"},
      {}};
  for (const StageResult& stage : design.stages) {
    const std::optional<double> allowed = stage.limits.allowed_pressure();
    if (!allowed || !stage.gauge_pressure) continue;
    table.rows.push_back({stage.values.name, display::pressure(*allowed),
                          display::pressure(*allowed - *stage.gauge_pressure),
                          *stage.gauge_pressure > 0 ? display::gauge(*stage.gauge_pressure)
                                                    : "none: the head alone is too much"});
  }
  return table;
}

void add_stages(Findings& findings, const Design& design) {
  const double factor = design.site.caution.safety_factor;
  const bool inclined = has_inclined_holes(design);
  TextTable table{
      fmt::format("Limits by stage, at the joint. Allowed values have a safety factor of {}",
                  plain(factor)),
      {"Stage", "Along hole", inclined ? "Vertical depth" : "Depth", "Uplift", "Joint growth",
       "Normal stress", "Governs", "Allowed", "Allowed GIN", "Planned"},
      {}};
  for (const StageResult& stage : design.stages) {
    const StageLimits& limits = stage.limits;
    std::vector<std::string>& row = table.rows.emplace_back(std::vector{
        stage.values.name, inclined ? or_dash(stage.values.depth_along_hole, display::metres) : "-",
        or_dash(stage.values.depth, display::metres)});
    for (const Hazard hazard : hazards) {
      const std::string limit = or_dash(limits[hazard], display::pressure);
      row.push_back(limits.heeds(hazard) || !limits[hazard] ? limit : fmt::format("({})", limit));
    }
    const std::optional<Hazard> governing = limits.governing();
    row.insert(row.end(), {governing ? words_for(*governing) : "-",
                           or_dash(limits.allowed_pressure(), display::pressure),
                           or_dash(limits.allowed_gin(), display::gin),
                           or_dash(stage.values.pressure, display::pressure)});
  }
  findings.tables.push_back(without_empty_columns(std::move(table)));

  const auto lower = [](const StageResult& a, const StageResult& b) {
    return a.limits.allowed_pressure() < b.limits.allowed_pressure();
  };
  const auto [least, most] = std::minmax_element(design.stages.begin(), design.stages.end(), lower);
  const auto tell = [&findings](std::string_view start, const StageResult& stage) {
    const std::optional<Hazard> governing = stage.limits.governing();
    const std::optional<double> gin = stage.limits.allowed_gin();
    if (!governing) return;
    findings.answer.push_back(
        fmt::format("{} at {}: {}, where {} governs{}.", start, stage.values.name,
                    or_dash(stage.limits.allowed_pressure(), display::gauge), words_for(*governing),
                    gin ? fmt::format(", and a GIN of {}", display::gin(*gin)) : ""));
  };
  tell(least == most ? "The allowed pressure" : "The lowest allowed pressure is", *least);
  if (least != most) tell("The highest is", *most);
  if (least->gauge_pressure) {
    findings.answer.emplace_back(
        "These are pressures at the joint. A gauge at the surface must show less by the grout's "
        "head: see the table for it.");
    findings.tables.push_back(gauge_table(design));
  }
  if (least->values.length)
    findings.answer.emplace_back(
        "Each limit is for one joint, at the depth in the table. One higher in the stage, or at "
        "another angle, may open at less.");
  if (inclined)
    findings.answer.emplace_back(
        "The limits go by the vertical depth, which is also the ground.depth of a stage's case.");
  if (!least->limits.heeds(Hazard::normal_stress))
    findings.answer.emplace_back(
        "The normal stress is not among the criteria: above it, the joint is jacked open.");
  if (factor == 1)
    findings.answer.emplace_back("These include no safety margin: give safety_factor.");
}

std::string lugeon_of(const WaterResult& result) {
  const Bound bound = result.test.bound;
  return fmt::format("{}{}", bound == Bound::none ? "" : (bound == Bound::below ? "<" : ">"),
                     plain(result.reading.lugeon));
}

TextTable step_table(const WaterResult& result) {
  TextTable table{fmt::format("Steps of {}", result.test.name()),
                  {"Step", "Gauge", "Effective", "Flow", "Lugeon", "Stated"},
                  {}};
  for (std::size_t i = 0; i < result.test.steps.size(); ++i) {
    const LoggedStep& logged = result.test.logged.steps[i];
    table.rows.push_back({std::to_string(i + 1), or_dash(logged.gauge, display::pressure),
                          display::pressure(result.test.steps[i].effective_pressure),
                          display::rate(result.test.steps[i].rate),
                          plain(result.reading.lugeons[i]), or_dash(logged.stated_lugeon, plain)});
  }
  return without_empty_columns(std::move(table));
}

void add_water(Findings& findings, const Design& design, const WaterTests& water) {
  const bool inclined = has_inclined_holes(design);
  const auto if_inclined = [inclined](std::optional<double> depth) {
    return inclined ? or_dash(depth, display::metres) : "-";
  };
  TextTable table{
      "Water tests",
      {"Test", "Along hole", "Vertical depth", "Lugeon", "Stated", "Flow", "Permeability", "Stated",
       "Transmissivity", "Hydraulic aperture", "Physical aperture", "Half-length", ""},
      {}};
  for (const WaterResult& result : design.water) {
    const LoggedTest& logged = result.test.logged;
    const bool stepped = !result.test.steps.empty();
    table.rows.push_back(
        {result.test.name(), if_inclined(result.test.depth_along_hole),
         if_inclined(result.test.depth), lugeon_of(result),
         stepped ? or_dash(logged.stated_lugeon, plain) : "-",
         stepped && result.reading.lugeon > 0 ? std::string(name(result.reading.pattern)) : "-",
         or_dash(result.permeability, speed), or_dash(logged.stated_permeability, speed),
         fmt::format("{:.3g} m2/s", result.size.transmissivity),
         display::millimetres(result.size.hydraulic_aperture),
         or_dash(result.size.physical_aperture, display::millimetres),
         or_dash(result.size.half_length, display::metres), result.doubtful ? "doubtful" : "-"});
  }
  findings.tables.push_back(without_empty_columns(std::move(table)));
  for (const WaterResult& result : design.water) {
    if (design.water.size() <= most_tests_by_step && !result.test.steps.empty())
      findings.tables.push_back(step_table(result));
  }
  TextTable skipped{"Tests that were skipped", {}, {}};
  for (const SkippedTest& test : water.skipped) skipped.rows.push_back({test.name, test.reason});
  if (!skipped.rows.empty()) findings.tables.push_back(std::move(skipped));

  const auto doubtful = std::count_if(design.water.begin(), design.water.end(),
                                      [](const WaterResult& one) { return one.doubtful; });
  const WaterResult& first = design.water.front();
  if (design.water.size() == 1) {
    findings.answer.push_back(fmt::format(
        "The stage takes {} Lu: a hydraulic aperture of {} in {}.", lugeon_of(first),
        display::millimetres(first.size.hydraulic_aperture),
        water.joints == 1 ? "one joint" : fmt::format("each of {} joints", water.joints)));
  }
  if (design.water.size() + water.skipped.size() > 1)
    findings.answer.push_back(fmt::format("Water tests: {} read, {} skipped.", design.water.size(),
                                          water.skipped.size()));
  if (doubtful > 0)
    findings.answer.push_back(
        fmt::format("Doubtful tests, whose flows contradict each other or the file's own results: "
                    "{}. See the warnings.",
                    doubtful));
}

void add_joint_sets(Findings& findings, const Design& design) {
  constexpr std::size_t most_listed = 10;
  TextTable table{"Joints by the Pareto law, and the spread at rest under the allowed pressure",
                  {"Test", "Apertures (mm)", "Take grout", "Lugeon left", "Allowed",
                   "In the widest", "In the narrowest"},
                  {}};
  bool spread_known = true;
  for (const WaterResult& result : design.water) {
    if (!result.joints) continue;
    const JointSet& set = *result.joints;
    std::string apertures;
    for (std::size_t i = 0; i < set.apertures.size(); ++i) {
      if (i + 1 >= most_listed && i + 1 < set.apertures.size()) continue;
      apertures.append(i == 0 ? "" : (i >= most_listed ? " ... " : ", "))
          .append(display::number(1e3 * set.apertures[i], 3));
    }
    table.rows.push_back(
        {result.test.name(), apertures, fmt::format("{} of {}", set.grouted, set.apertures.size()),
         display::number(set.lugeon_left, 3), or_dash(set.allowed_pressure, display::pressure),
         or_dash(set.widest_spread, display::metres),
         or_dash(set.narrowest_spread, display::metres)});
    spread_known = spread_known && (set.widest_spread || set.grouted == 0);
  }
  if (table.rows.empty()) return;
  findings.tables.push_back(without_empty_columns(std::move(table)));
  if (!spread_known)
    findings.answer.emplace_back(
        "The spread in a test's joints needs grout.yield_stress, and a stage at that test with an "
        "allowed pressure.");
}

TextTable uplift_table(const UpliftResult& result) {
  const Uplift& uplift = result.uplift;
  TextTable table{fmt::format("Uplift at {}", display::metres(uplift.ground.depth)),
                  {},
                  {{"k1", plain(uplift.k1)},
                   {"k2", fmt::format("{} (the approximate form, which is unsafe, gives {})",
                                      plain(uplift.k2()), plain(uplift.approximate_k2()))},
                   {"Greatest pressure", display::gauge(uplift.max_pressure())},
                   {"Greatest GIN", result.aperture ? display::gin(uplift.max_gin(*result.aperture))
                                                    : "not known: give uplift.aperture"}}};
  if (result.pressure)
    table.rows.push_back(
        {"Normalised planned pressure", plain(uplift.normalised(*result.pressure))});
  return table;
}

TextTable joint_table(const JointResult& result) {
  TextTable table{fmt::format("Joint at {}", display::metres(result.depth)),
                  {"", "At the limit"},
                  {{"Pressure"},
                   {"K_I"},
                   {"K_II"},
                   {"K_eq"},
                   {"Toughness that way"},
                   {"Growth angle"},
                   {"The joint"}}};
  const auto add = [&table](double pressure, const Growth& growth, std::string_view state) {
    const auto if_open = [&growth](std::string text) {
      return growth.closed() ? "-" : std::move(text);
    };
    const std::array cells{display::gauge(pressure),
                           intensity(growth.intensity.opening),
                           intensity(growth.intensity.sliding),
                           if_open(intensity(growth.equivalent)),
                           if_open(intensity(growth.toughness)),
                           if_open(degrees(growth.angle)),
                           std::string(state)};
    for (std::size_t i = 0; i < cells.size(); ++i) table.rows[i].push_back(cells.at(i));
  };
  add(result.max_pressure, result.growth,
      result.growth.intensity.opening == 0 ? "grows by shear as soon as it opens"
                                           : "begins to grow");
  if (result.pressure) {
    table.headings.emplace_back("As planned");
    const Growth planned = result.joint.growth(*result.pressure);
    add(*result.pressure, planned, verdict(planned));
  }
  if (result.either_way < result.max_pressure)
    table.rows.push_back({"With the drag the other way", display::gauge(result.either_way)});
  return table;
}

void add_treated(Findings& findings, const TreatedSection& treated) {
  const TreatedGround& ground = treated.ground;
  const auto [veins, columns] = settlement_ratios(treated);
  TextTable table{
      "Treated ground",
      {"", "Flat veins (lower bound)", "Columns (upper bound)"},
      {{"Modulus", display::pressure(ground.in_series(treated.soil_modulus, treated.grout_modulus)),
        display::pressure(ground.in_parallel(treated.soil_modulus, treated.grout_modulus))},
       {"Settlement falls by", display::percent(1 - veins), display::percent(1 - columns)}}};
  if (const auto& both = treated.strengths)
    table.rows.push_back({"Shear strength", display::pressure(std::min(both->first, both->second)),
                          display::pressure(ground.in_parallel(both->first, both->second))});
  findings.tables.push_back(std::move(table));
  findings.answer.push_back(fmt::format(
      "A take of {} makes up {} of the ground. In flat veins it cuts the settlement by {}.",
      display::litres(treated.take), display::percent(ground.replacement_ratio),
      display::percent(1 - veins)));
}

}  // namespace

Findings findings_of(const Design& design) {
  Findings findings;
  const Site& site = design.site;
  if (!design.stages.empty()) add_stages(findings, design);
  if (site.water) add_water(findings, design, *site.water);
  add_joint_sets(findings, design);
  if (design.uplift) findings.tables.push_back(uplift_table(*design.uplift));
  if (design.joint) findings.tables.push_back(joint_table(*design.joint));
  if (site.rock_mass)
    findings.answer.push_back(fmt::format("The rock mass has a modulus of about {} GPa ({}).",
                                          display::number(site.rock_mass->value / 1e9, 3),
                                          site.rock_mass->correlation));
  if (site.treated) add_treated(findings, *site.treated);
  return findings;
}

}  // namespace groutflow
