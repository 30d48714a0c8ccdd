
#include <nlohmann/json.hpp>

#include "models/closed_forms/zhang.hpp"
#include "models/limits.hpp"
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
    summary["holes"].push_back(
        {{"name", plane.holes[i].name},
         {"x", plane.holes[i].x},
         {"y", plane.holes[i].y},
         {"start", began ? Json(hole.start) : Json()},
         {"end", began ? Json(hole.end) : Json()},
         {"stop_reason",
          began ? Json(name(hole.reason == StopReason::running ? run.stop_reason : hole.reason))
                : Json()},
         {"volume", reading.volume},
         {"pressure", reading.pressure},
         {"rate", reading.rate}});
  }
}

}  // namespace

std::string json_summary(const Case& c, const RunResult& result,
                         const std::vector<std::string>& warnings, const std::string& output) {
  const Sample& last = result.history.back();

  Json summary{{"title", c.title},
               {"stop_reason", name(result.stop_reason)},
               {"time", last.time},
               {"radius", last.radius},
               {"pressure", last.pressure},
               {"rate", last.rate},
               {"aperture", last.aperture},
               {"volume", last.volume},
               {"jacked_radius", last.jacked_radius},
               {"gin", last.gin()},
               {"peak_pressure", result.peak_pressure},
               {"opening", last.ground.opening},
               {"opened_volume", last.ground.opened_volume},
               {"jacking_time", or_null(result.jacking_time)},
               {"never_refuses", or_null(result.never_refuses)},
               {"peak_jacked_radius", result.peak_jacked_radius()},
               {"limit", name(last.limit)},
               {"mass_error", result.mass_error()},
               {"steps", result.steps},
               {"rejected_steps", result.rejected_steps},
               {"newton_iterations", result.newton_iterations},
               {"solve_seconds", result.solve_seconds},
               {"warnings", warnings},
               {"probes", Json::array()}};
  for (const ProbeReading& probe : last.probes) {
    summary["probes"].push_back(
        {{"radius", probe.radius}, {"pressure", probe.pressure}, {"aperture", probe.aperture}});
  }
  if (std::holds_alternative<Elastic>(c.fracture.walls))
    summary["stress_intensity"] = last.stress_intensity;
  if (c.cracks()) summary["breakdown_pressure"] = c.breakdown_pressure();
  if (result.extra_take) summary["extra_take"] = *result.extra_take;
  if (c.ground.overburden()) {
    summary["heave"] = last.ground.heave;
    summary["uplift_force"] = last.ground.uplift_force;
    summary["uplift"] = last.ground.uplift;
    summary["peak_heave"] = result.peak(&GroundResponse::heave);
    summary["peak_uplift"] = result.peak(&GroundResponse::uplift);
  }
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
  summary["output"] = output.empty() ? Json() : Json(output);
  summary["version"] = program_version();
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace groutflow
