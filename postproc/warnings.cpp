#include "postproc/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "postproc/design/planned.hpp"
#include "postproc/plane_findings.hpp"
#include "solver/radial/ending.hpp"

namespace groutflow {
namespace {

using History = std::vector<Sample>;
using Warning = std::optional<std::string>;

constexpr double laminar_reynolds = 1000;
constexpr double small_share = 0.1;
constexpr double strongest_pump = 1e8;  // Pa

/// The last sample that breaks a condition, if the run ends so or a tenth of the grout entered so.
/// Every run breaks these conditions in its first instants, which leave no trace.
template <class Breaks>
const Sample* lasting(const History& history, const Breaks& breaks) {
  const Sample* last = nullptr;
  double volume = 0;
  double before = 0;
  for (const Sample& sample : history) {
    if (sample.rate > 0 && breaks(sample)) {
      volume += sample.volume - before;
      last = &sample;
    }
    before = sample.volume;
  }
  return last == &history.back() || volume > small_share * history.back().volume ? last : nullptr;
}

Warning turbulence(const Case& /*c*/, const RunResult& run) {
  const Sample* sample =
      lasting(run.history, [](const Sample& one) { return one.reynolds > laminar_reynolds; });
  if (sample == nullptr) return std::nullopt;
  return fmt::format(
      "The Reynolds number at the hole is {} at {}. Above {} the flow may be turbulent, "
      "and would need more pressure than lubrication theory gives.",
      display::number(sample->reynolds, 3), display::duration(sample->time), laminar_reynolds);
}

Warning inertia(const Case& c, const RunResult& run) {
  const auto dynamic_pressure = [&c](const Sample& sample) {
    double rate = sample.holes.empty() ? sample.rate : 0;
    for (const HoleReading& hole : sample.holes) rate = std::max(rate, hole.rate);
    const double speed = rate / (2 * pi * c.borehole.radius * sample.aperture);
    return c.grout.density * speed * speed / 2;
  };
  const Sample* sample = lasting(run.history, [&](const Sample& one) {
    // Under a pascal, both are the rounding of a pump that has stopped.
    return dynamic_pressure(one) > std::max(1.0, small_share * (one.pressure - c.entry_pressure()));
  });
  if (sample == nullptr) return std::nullopt;
  return fmt::format(
      "Inertia matters at the hole: the dynamic pressure is {} at {}, against a driving "
      "pressure of {}. Lubrication theory leaves it out.",
      display::pressure(dynamic_pressure(*sample)), display::duration(sample->time),
      display::pressure(sample->pressure - c.entry_pressure()));
}

Warning thick_fracture(const Case& c, const RunResult& run) {
  const Sample& last = run.history.back();
  const double penetration = last.radius - c.borehole.radius;
  if (last.aperture <= small_share * penetration) return std::nullopt;
  return fmt::format(
      "The aperture ({}) is not small against the radius of the spread ({} from the wall). "
      "Lubrication theory needs under a tenth.",
      display::millimetres(last.aperture), display::metres(penetration));
}

Warning outlived_curve(const Case& c, const RunResult& run) {
  const auto wet = std::find_if(run.history.begin(), run.history.end(),
                                [](const Sample& one) { return one.volume > 0; });
  const double first_entry = wet == run.history.begin() ? 0 : (wet - 1)->time;
  const double oldest = c.grout.clock_time(run.history.back().time, first_entry);
  if (oldest <= c.grout.valid_until.value_or(infinity) * (1 + 1e-12)) return std::nullopt;
  return fmt::format(
      "The run outlives the grout's measured curve: the grout is {} old, and the curve is "
      "valid until {} (valid_until). The rest is extrapolation.",
      display::duration(oldest), display::duration(c.grout.valid_until.value_or(0)));
}

Warning jacked_rigid_joint(const Case& c, const RunResult& run) {
  if (!std::holds_alternative<Rigid>(c.fracture.walls)) return std::nullopt;
  const double limit = c.ground.stress_across().value_or(infinity);
  const double peak = run.peak_pressure;
  if (peak <= limit) return std::nullopt;
  return fmt::format(
      "The pressure reaches {}, above the {} of {}. A real joint may be jacked open, "
      "which the rigid model leaves out.",
      display::pressure(peak), c.ground.name_of_stress(), display::pressure(limit));
}

Warning impossible_pressure(const Case& /*c*/, const RunResult& run) {
  if (run.peak_pressure <= strongest_pump) return std::nullopt;
  return fmt::format(
      "The pressure reaches {}, more than a grout pump gives. Give injection.pressure as the "
      "pump's ceiling.",
      display::pressure(run.peak_pressure));
}

Warning endless_opening(const Case& /*c*/, const RunResult& run) {
  if (run.never_refuses != true || run.stop_reason == StopReason::runaway) return std::nullopt;
  return "If pumping went on under the last ceilings that it had, the fracture would keep opening: "
         "it will never refuse. Lower the pressure, or limit the volume.";
}

Warning shallow_opening(const Case& c, const RunResult& run) {
  if (!std::holds_alternative<Elastic>(c.fracture.walls) || !c.ground.depth) return std::nullopt;
  const auto wide = std::find_if(run.history.begin(), run.history.end(), [&c](const Sample& one) {
    return one.jacked_radius > *c.ground.depth / 2;
  });
  if (wide == run.history.end()) return std::nullopt;
  return fmt::format(
      "The open radius passes half the depth of {} by {}. The ground above then bends more easily "
      "than the elastic full space, so the opening and the heave are understated.",
      display::metres(*c.ground.depth), display::duration(wide->time));
}

Warning lifted_ground(const Case& /*c*/, const RunResult& run) {
  const auto lifted = std::find_if(run.history.begin(), run.history.end(),
                                   [](const Sample& one) { return one.ground.uplift > 1 + 1e-6; });
  if (lifted == run.history.end()) return std::nullopt;
  return fmt::format(
      "The uplift force passes the weight of the cone of ground above by {}. The ground may be "
      "lifted: lower the pressure, or give stop.uplift.",
      display::duration(lifted->time));
}

Warning early_stop(const Case& c, const RunResult& run) {
  const Sample& last = run.history.back();
  const bool on_pump =
      run.stop_reason == StopReason::pressure || run.stop_reason == StopReason::rate;
  if (!on_pump || std::holds_alternative<Rigid>(c.fracture.walls) ||
      last.radius > 5 * c.borehole.radius)
    return std::nullopt;
  return fmt::format(
      "stop.{} was met while the spread was hardly wider than the hole. A fracture is stiffest "
      "then, and may take grout more easily later.{}",
      name(run.stop_reason),
      run.stop_reason == StopReason::pressure
          ? " To cap the pressure and go on, give injection.pressure instead."
          : " Try stop.rate_duration.");
}

Warning unmet_stops(const Case& c, const RunResult& run) {
  if (run.stop_reason != StopReason::refusal || c.stop == Stops() ||
      (c.plane && c.plane->holes.size() > 1))
    return std::nullopt;
  return "The grout refused before it met any of the case's stops.";
}

Warning missed_times(const Case& c, const RunResult& run) {
  const double end = run.history.back().time;
  if (c.output.times.empty() || c.output.times.back() <= end * (1 + 1e-9)) return std::nullopt;
  return fmt::format("The run ended at {}, so the later of output.times have no profile.",
                     display::duration(end));
}

}  // namespace

std::vector<std::string> warnings_before_run(const Case& c) {
  std::vector<std::string> warnings = passed_limits(c, limits_of(c, std::nullopt));
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  if (!c.plane && !first_flow_time(periods, c.breakdown_pressure())) {
    warnings.push_back(radial::zero_take(c, periods).remark);
    replace_all(warnings.back(), "No grout entered", "No grout will enter");
  }
  return warnings;
}

std::vector<std::string> warnings_of(const Case& c, const RunResult& result) {
  std::vector<std::string> warnings;
  if (result.mesh_in_doubt) {
    warnings.emplace_back(
        "This run has a sharp feature that its mesh resolves badly. The figures may be out by a "
        "few per cent: see with --estimate-error.");
  }
  if (completed(result.stop_reason) && !result.remark.empty()) warnings.push_back(result.remark);
  if (result.history.empty() || result.history.back().volume == 0) return warnings;
  for (const auto check : {turbulence, inertia, thick_fracture, outlived_curve, jacked_rigid_joint,
                           impossible_pressure, endless_opening, shallow_opening, lifted_ground,
                           early_stop, unmet_stops, missed_times}) {
    if (Warning warning = check(c, result)) warnings.push_back(std::move(*warning));
  }
  add_plane_warnings(warnings, c, result);
  // Unless it was asked for, a limit that the run itself has passed is not told of twice.
  StageLimits limits = limits_of(c, result.history.back().radius);
  if (!c.limits && jacked_rigid_joint(c, result)) limits[Hazard::normal_stress].reset();
  if (!c.limits && lifted_ground(c, result)) limits[Hazard::uplift] = limits.gin = std::nullopt;
  for (std::string& warning : passed_limits(c, limits, &result))
    warnings.push_back(std::move(warning));
  return warnings;
}

}  // namespace groutflow
