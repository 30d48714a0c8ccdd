#include "workflows/run/analysis.hpp"

#include <algorithm>
#include "models/grout/mixes.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"

namespace groutflow {
namespace {

bool jacks_elastically(const Fracture& fracture) {
  return fracture.non_local() && fracture.aperture > 0;
}

/// The lowest normal stress across an elastic fracture that grout can enter.
double elastic_stress(const Case& c) {
  double lowest = infinity;
  for (const std::size_t i : admitted_joints(c)) {
    const Case alone = joint_case(c, i);
    if (alone.fracture.non_local())
      lowest = std::min(lowest, alone.ground.normal_stress.value_or(0));
  }
  return lowest;
}

/// Each hole of a plane is pumped over the same times as in the run, whatever ended it there.
void keep_times_of_holes(const PlaneResult& run, double end, Plane& plane) {
  plane.in_turn = false;
  plane.layers.clear();
  for (std::size_t i = 0; i < plane.holes.size(); ++i) {
    const PlaneResult::Hole& own = run.holes[i];
    plane.holes[i].delay = std::min(own.start, end);
    plane.holes[i].stop.emplace().time = own.end > own.start ? own.end - own.start : end;
  }
}

std::optional<double> extra_take(const Case& c, const RunResult& run, const Ranks& ranks,
                                 const Observer& observer) {
  const Sample& last = run.history.back();
  Case rigid = bare(c);
  rigid.fracture.walls = Rigid{};
  for (StageJoint& joint : rigid.joints) {
    if (jacks_elastically(joint.fracture)) joint.fracture.walls = Rigid{};
  }
  rigid.stop.time = last.time;
  rigid.numerics.estimate_error = false;
  if (rigid.plane && run.plane) keep_times_of_holes(*run.plane, last.time, *rigid.plane);
  const RunResult result = solve(rigid, ranks, observer);
  if (!completed(result.stop_reason)) return std::nullopt;
  // The two runs have different discretisation errors, so a negative difference within the
  // tolerance counts as zero.
  const double extra = last.volume - result.history.back().volume;
  return extra < 0 && -extra < c.numerics.tolerance * last.volume ? 0 : extra;
}

/// The periods of a run that ended at `end`, up to the last in which the pump could deliver.
std::vector<PumpPeriod> periods_pumped(const Case& c, double end) {
  // The stages' durations may add up to a little more or less than a stop at the end of one.
  constexpr double rounding = 1e-12;
  std::vector<PumpPeriod> periods;
  for (PumpPeriod period : pump_periods(c.injection)) {
    if (period.start >= end * (1 - rounding)) break;
    if (period.end > end * (1 + rounding)) {
      const Ceilings last = period.at(end);
      period = {period.start,
                end,
                {period.rate.from, last.rate},
                {period.pressure.from, last.pressure},
                {period.gin.from, last.gin}};
    }
    periods.push_back(period);
  }
  while (!periods.empty() && !first_flow_time({periods.back()}, c.entry_pressure()))
    periods.pop_back();
  return periods;
}

/// The last value of a ceiling. A ramp down to `shut` or below only shuts the pump off, so the
/// value before that ramp is returned instead. The ramp may span several periods.
double last_ceiling(const std::vector<PumpPeriod>& periods, Ramp PumpPeriod::*ceiling,
                    double shut) {
  double value = (periods.back().*ceiling).to;
  if (value > shut) return value;
  for (std::size_t i = periods.size(); i-- > 0;) {
    const Ramp& ramp = periods[i].*ceiling;
    if (periods[i].pause() || ramp.to != value || ramp.from <= ramp.to) break;
    value = ramp.from;
  }
  return value;
}

/// Returns a schedule that follows the periods and then holds the `last` ceilings for ever.
Injection prolonged(const std::vector<PumpPeriod>& periods, const Ceilings& last) {
  Injection longer;
  for (const PumpPeriod& period : periods)
    longer.stages.push_back({period.end - period.start, period.rate, period.pressure, period.gin});
  longer.stages.push_back(
      {infinity, {last.rate, last.rate}, {last.pressure, last.pressure}, {last.gin, last.gin}});
  return longer;
}

std::optional<bool> never_refuses(const Case& c, double end, const Ranks& ranks,
                                  const Observer& observer) {
  const std::vector<PumpPeriod> periods = periods_pumped(c, end);
  if (periods.empty()) return std::nullopt;
  const Ceilings pump{last_ceiling(periods, &PumpPeriod::rate, 0),
                      last_ceiling(periods, &PumpPeriod::pressure, c.entry_pressure()),
                      periods.back().gin.to};
  if (pump.pressure <= elastic_stress(c)) return false;
  if (any_mix_changes_with_time(c) || pump.gin < infinity || pump.pressure == infinity)
    return std::nullopt;
  Case held = bare(c);
  held.injection = prolonged(periods, pump);
  held.numerics = {
      .cells = c.numerics.cells, .tolerance = 1e-3, .step_fraction = {}, .estimate_error = false};
  const StopReason reason = solve_radial(held, ranks, observer).stop_reason;
  return completed(reason) ? std::optional(reason == StopReason::runaway) : std::nullopt;
}

/// In even ground, each hole is asked alone by the radial solver. Its neighbours only help it to
/// open the walls, so with several holes only a yes is certain.
std::optional<bool> plane_never_refuses(const Case& c, const PlaneResult& run, const Ranks& ranks,
                                        const Observer& observer) {
  const Plane& plane = c.plane.value();
  if (plane.apertures || !plane.layers.empty()) return std::nullopt;
  for (std::size_t i = 0; i < run.holes.size(); ++i) {
    Case alone = hole_case(c, i);
    alone.plane.reset();
    const std::optional<bool> never =
        never_refuses(alone, run.holes[i].end - run.holes[i].start, ranks, observer);
    if (never == true || plane.round()) return never;
  }
  return std::nullopt;
}

/// Adds the extra take and whether the fracture would ever refuse. Meanwhile the observer is shown
/// the main run, so that it can save that. If it interrupts, the run is marked as interrupted:
/// stored as complete, it would lack these figures for good.
void solve_further(const Case& c, const Ranks& ranks, const Observer& observer, RunResult& result) {
  const Sample& last = result.history.back();
  bool interrupted = false;
  Observer watch;
  if (observer) {
    watch = [&](const auto&...) {
      interrupted = interrupted || !observer(last, [&result] { return marked_as_running(result); });
      return !interrupted;
    };
  }
  // A rigid joint would clog, and so give no take to compare with.
  if (any_fracture(c, jacks_elastically) && !c.filtration)
    result.extra_take = result.jacking_time ? extra_take(c, result, ranks, watch) : 0;
  // Ground with leak-off takes grout for ever, and a cake ends every run, whatever the walls do.
  if (!result.never_refuses.has_value() && last.volume > 0 && !any_losses(c))
    result.never_refuses = result.plane ? plane_never_refuses(c, *result.plane, ranks, watch)
                                        : never_refuses(c, last.time, ranks, watch);
  if (ranks.any(interrupted)) result.stop_reason = StopReason::interrupted;
}

}  // namespace

RunResult analyse(const Case& c, const Ranks& ranks, const Observer& observer,
                  const PlaneObserver& fields) {
  RunResult result = solve(c, ranks, observer, fields);
  if (result.stop_reason == StopReason::runaway) result.never_refuses = true;
  // A fracture that ends as a bulb, which has a remark, is still taking grout.
  const bool clogged = result.stop_reason == StopReason::clogged && result.remark.empty();
  // The plane's edge holds the walls together, and so may bring to rest what would never refuse.
  const bool confined = result.plane && result.plane->edge_time && any_non_local(c);
  if ((result.stop_reason == StopReason::refusal && !confined) || clogged)
    result.never_refuses = false;
  if (completed(result.stop_reason) && any_non_local(c)) solve_further(c, ranks, observer, result);
  return result;
}

}  // namespace groutflow
