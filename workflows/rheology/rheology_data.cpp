#include "workflows/json.hpp"
#include "workflows/rheology/rheology.hpp"

namespace groutflow {
namespace {

Json json_of(const RheologyResult& result, const GroutLaw& law, std::size_t curve) {
  Json values;
  Json intervals;
  const auto add = [&](const char* name, const Estimate& estimate) {
    values[name] = estimate.value;
    intervals[name] = {estimate.low, estimate.high};
  };
  const CurveFit& fit = law.fit.curves[curve];
  add(&law == &result.bingham ? "viscosity" : "consistency", fit.consistency);
  if (&law != &result.bingham) add("flow_index", law.fit.flow_index);
  add("yield_stress", fit.yield_stress);
  values["intervals"] = intervals;
  values["rms"] = fit.rms;
  return values;
}

Json json_of(const RheologyResult& result, std::size_t curve) {
  return {{"bingham", json_of(result, result.bingham, curve)},
          {"herschel_bulkley", json_of(result, result.herschel_bulkley, curve)},
          {"age", or_null(result.curves[curve].age)},
          {"points", result.curves[curve].points.size()},
          {"left_out", result.left_out[curve].size()}};
}

}  // namespace

std::string json_rheology(const RheologyResult& result) {
  Json all = json_of(result, 0);
  all["bingham"]["grout"] = grout_section(result, result.bingham);
  all["herschel_bulkley"]["grout"] = grout_section(result, result.herschel_bulkley);
  const char* law = result.needs_flow_index() ? "herschel_bulkley" : "bingham";
  all["law"] = law;
  all["grout"] = Json(all[law]["grout"]);
  all["rates"] = {result.rates().low, result.rates().high};
  for (std::size_t i = 0; i < result.curves.size(); ++i)
    all["curves"].push_back(json_of(result, i));
  return printed_json(std::move(all), result.warnings);
}

}  // namespace groutflow
