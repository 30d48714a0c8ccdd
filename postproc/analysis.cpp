#include "postproc/analysis.hpp"

#include <algorithm>

namespace groutflow {
namespace {

/// The same ground and grout, with nothing to stop or store.
Case bare(Case c) {
  c.stop = {};
  c.output = {{}, {}, 0};
  return c;
}

std::optional<double> extra_take(const Case& c, const Sample& last, const Ranks& ranks) {
  Case rigid = bare(c);
  rigid.fracture.walls = Rigid{};
  rigid.stop.time = last.time;
  const RunResult result = solve_radial(rigid, ranks);
  if (!completed(result.stop_reason)) return std::nullopt;
  return last.volume - result.history.back().volume;
}

/// Holds the last pressure ceiling for ever, with no limit on the rate.
bool never_refuses(const Case& c, const Sample& last, const Ranks& ranks) {
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  const auto period = std::find_if(periods.begin(), periods.end() - 1,
                                   [&last](const PumpPeriod& one) { return one.end >= last.time; });
  const Ceilings pump = period->at(last.time);
  const bool steady = is_constant(c.grout.consistency) && is_constant(c.grout.yield_stress);
  if (!steady || period->pause() || pump.gin < infinity || pump.pressure == infinity ||
      pump.pressure <= c.ground.normal_stress) {
    return false;
  }
  if (is_zero(c.grout.yield_stress)) return true;
  Case held = bare(c);
  held.injection = {{infinity, pump.pressure, infinity}, {}};
  held.numerics.tolerance = 1e-3;
  return solve_radial(held, ranks).stop_reason == StopReason::runaway;
}

}  // namespace

RunResult analyse(const Case& c, const Ranks& ranks, const Observer& observer) {
  RunResult result = solve_radial(c, ranks, observer);
  result.never_refuses = result.stop_reason == StopReason::runaway;
  if (!completed(result.stop_reason) || !std::holds_alternative<Elastic>(c.fracture.walls))
    return result;
  const Sample& last = result.history.back();
  if (!c.splits()) result.extra_take = result.jacking_time ? extra_take(c, last, ranks) : 0;
  if (last.jacked_radius > 0 && !result.never_refuses &&
      result.stop_reason != StopReason::refusal) {
    result.never_refuses = never_refuses(c, last, ranks);
  }
  return result;
}

}  // namespace groutflow
