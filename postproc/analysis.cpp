#include "postproc/analysis.hpp"

#include <algorithm>

namespace groutflow {
namespace {

std::optional<double> extra_take(const Case& c, const Sample& last, const Ranks& ranks) {
  Case rigid = bare(c);
  rigid.fracture.walls = Rigid{};
  rigid.stop.time = last.time;
  const RunResult result = solve_radial(rigid, ranks);
  if (!completed(result.stop_reason)) return std::nullopt;
  // The two runs step differently, and differ by their own errors too.
  const double extra = last.volume - result.history.back().volume;
  return extra < 0 && -extra < c.numerics.tolerance * last.volume ? 0 : extra;
}

/// Pumps as the run did up to `end` or its last pause, and then on for ever under the same
/// ceilings.
Injection prolonged(const Injection& injection, double end) {
  Injection longer;
  PumpStage last;
  for (const PumpPeriod& period : pump_periods(injection)) {
    if (period.start >= end) break;
    const double until = std::min(period.end, end);
    const Ceilings to = period.at(until);
    longer.stages.push_back({until - period.start,
                             {period.rate.from, to.rate},
                             {period.pressure.from, to.pressure},
                             {period.gin.from, to.gin}});
    if (to.rate > 0)
      last = {infinity, {to.rate, to.rate}, {to.pressure, to.pressure}, {to.gin, to.gin}};
  }
  while (longer.stages.back().rate.to == 0 && longer.stages.size() > 1) longer.stages.pop_back();
  longer.stages.push_back(last);
  return longer;
}

std::optional<bool> never_refuses(const Case& c, const Sample& last, const Ranks& ranks) {
  Case held = bare(c);
  held.injection = prolonged(c.injection, last.time);
  const PumpStage& pump = held.injection.stages.back();
  if (pump.pressure.to <= c.ground.normal_stress) return false;
  if (!c.grout.steady() || pump.gin.exists() || !pump.pressure.exists()) return std::nullopt;
  held.numerics = {.cells = c.numerics.cells, .tolerance = 1e-3, .step_fraction = {}};
  const StopReason reason = solve_radial(held, ranks).stop_reason;
  return reason == StopReason::failed ? std::nullopt : std::optional(reason == StopReason::runaway);
}

}  // namespace

RunResult analyse(const Case& c, const Ranks& ranks, const Observer& observer,
                  const PlaneObserver& fields) {
  RunResult result = solve(c, ranks, observer, fields);
  if (result.stop_reason == StopReason::runaway) result.never_refuses = true;
  if (result.stop_reason == StopReason::refusal) result.never_refuses = false;
  if (!completed(result.stop_reason) || !std::holds_alternative<Elastic>(c.fracture.walls))
    return result;
  const Sample& last = result.history.back();
  if (!c.splits()) result.extra_take = result.jacking_time ? extra_take(c, last, ranks) : 0;
  if (!result.never_refuses.has_value() && last.volume > 0)
    result.never_refuses = never_refuses(c, last, ranks);
  return result;
}

}  // namespace groutflow
