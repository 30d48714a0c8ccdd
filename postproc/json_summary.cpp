
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/study/row.hpp"
#include "models/analytic/zhang.hpp"
#include "models/asymptotics.hpp"
#include "models/grout/mixes.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"
#include "models/version.hpp"
#include "postproc/summary.hpp"

namespace groutflow {
namespace {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

void add_plane(Json& summary, const Plane& plane, const PlaneResult& result, const RunResult& run) {
  const Extent& extent = result.extent;
  summary["extent"] = {{"x_min", extent.x_min},
                       {"x_max", extent.x_max},
                       {"y_min", extent.y_min},
                       {"y_max", extent.y_max}};
  summary["area"] = result.area;
  summary["edge_time"] = or_null(result.edge_time);
  summary["curtain"] = result.remaining_flow ? Json{{"closed", result.closed()},
                                                    {"remaining_flow", *result.remaining_flow}}
                                             : Json();
  summary["cells"] = {plane.grid.columns, plane.grid.rows};
  summary["linear_iterations"] = result.linear_iterations;
  for (std::size_t i = 0; i < plane.holes.size(); ++i) {
    const PlaneResult::Hole& hole = result.holes[i];
    const bool began = hole.start <= hole.end;
    const HoleReading& reading = reading_at_end(run, i);
    const RunResult own = hole_run(run, i);
    double peak_gin = 0;
    for (const Sample& sample : own.history) peak_gin = std::max(peak_gin, sample.gin());
    summary["holes"].push_back({{"name", plane.holes[i].name},
                                {"x", plane.holes[i].x},
                                {"y", plane.holes[i].y},
                                {"start", began ? Json(hole.start) : Json()},
                                {"end", began ? Json(hole.end) : Json()},
                                {"stop_reason", began ? Json(name(reason_at_end(run, i))) : Json()},
                                {"volume", reading.volume},
                                {"pressure", reading.pressure},
                                {"rate", reading.rate},
                                {"radius", reading.radius},
                                {"aperture", reading.aperture},
                                {"gin", reading.gin()},
                                {"peak_pressure", own.peak_pressure},
                                {"peak_gin", peak_gin}});
  }
}

void add_radial_numerics(Json& summary, const RunResult& result) {
  const std::optional<DiscretisationError>& error = result.discretisation_error;
  summary["radial_cells"] = result.radial_cells;
  summary["discretisation_error"] = error ? Json(error->greatest()) : Json();
  summary["discretisation_errors"] =
      error ? Json{{"radius", error->radius}, {"volume", error->volume}, {"time", error->time}}
            : Json();
  summary["fallbacks"] = result.fallbacks;
}

void add_stage(Json& summary, const Case& c, const RunResult& result) {
  for (std::size_t i = 0; i < joint_count(c); ++i) {
    const Sample& last = joint_run(result, i).history.back();
    summary["joints"].push_back(
        {{"name", c.joints.empty() ? "J1" : c.joints[i].name},
         {"count", c.joints.empty() ? 1 : c.joints[i].count},
         {"radius", last.radius},
         {"aperture", last.aperture},
         {"rate", last.rate},
         {"volume", last.volume},
         {"initial_aperture", (c.joints.empty() ? c.fracture : c.joints[i].fracture).aperture},
         {"pressure", last.pressure},
         {"jacked_radius", last.jacked_radius},
         {"leaked_volume", last.leaked_volume}});
  }
  if (!c.mixes.empty()) summary["mixes"] = Json::array();
  for (const MixArrival& arrival : result.mix_arrivals)
    summary["mixes"].push_back(
        {{"name", mix_name(c, arrival.mix)}, {"time", arrival.time}, {"volume", arrival.volume}});
}

Json json_of(const ErrorEstimate& estimate) {
  Json figures = Json::object();
  for (const FigureError& one : estimate.figures)
    figures[one.name] = {{"finer", one.finer}, {"error", one.error}, {"relative", one.relative()}};
  return {{"refinement", estimate.refinement},
          {"stop_reason", name(estimate.stop_reason)},
          {"figures", figures}};
}

}  // namespace

std::string json_summary(const Case& c, const RunResult& result,
                         const std::vector<std::string>& warnings, const std::string& output,
                         const std::optional<ErrorEstimate>& errors) {
  const Sample& last = result.history.back();

  Json summary{{"title", c.title}, {"stop_reason", name(result.stop_reason)}};
  for (const auto& [column, value] : common_figures(c, result)) {
    if (!std::isnan(value)) summary[column.name] = value;
  }
  for (const auto& [column, value] : named_numbers(c, result)) summary[column] = value;
  summary.update({{"jacking_time", or_null(result.jacking_time)},
                  {"never_refuses", or_null(result.never_refuses)},
                  {"peak_jacked_radius", result.peak_jacked_radius()},
                  {"leaked_volume", last.leaked_volume},
                  {"limit", name(last.limit)},
                  {"steps", result.steps},
                  {"rejected_steps", result.rejected_steps},
                  {"newton_iterations", result.newton_iterations},
                  {"warnings", warnings},
                  {"probes", Json::array()}});
  if (!c.plane) add_radial_numerics(summary, result);
  if (!c.plane) add_stage(summary, c, result);
  if (c.time_origin > 0) summary["time_origin"] = c.time_origin;
  for (const ProbeReading& probe : last.probes) {
    summary["probes"].push_back(
        {{"radius", probe.radius}, {"pressure", probe.pressure}, {"aperture", probe.aperture}});
  }
  if (!any_open(c) && any_non_local(c)) summary["breakdown_pressure"] = c.breakdown_pressure();
  if (c.ground.overburden()) summary["uplift_force"] = last.ground.uplift_force;
  if (const auto greatest = greatest_penetration(c)) summary["greatest_penetration"] = *greatest;
  if (const auto zhang = closed_form::zhang_at_stop(c)) {
    const double wall = c.borehole.radius;
    summary["zhang"] = {{"time", zhang->time},
                        {"radius", zhang->radius},
                        {"pressure", c.entry_pressure() + zhang->net_pressure(wall)},
                        {"aperture", zhang->aperture(wall)}};
  }
  if (c.plane && result.plane) add_plane(summary, *c.plane, *result.plane, result);
  for (const Derived& one : c.derived) summary["derived"][one.key] = one.value;
  if (errors) summary["error_estimate"] = json_of(*errors);
  summary["output"] = output.empty() ? Json() : Json(output);
  summary["version"] = program_version();
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace groutflow
