#include "solver/planar/stops.hpp"

#include <algorithm>

#include "models/asymptotics.hpp"
#include "solver/control/low_rate.hpp"
#include "solver/planar/pumps.hpp"

namespace groutflow::planar {
namespace {

constexpr double set_solid = 1e12;  // Pa
/// Pressure and rate change a little as each cell fills, so they cannot be hit as closely as a
/// volume.
constexpr double rough = 1e-3;
constexpr double smooth = 1e-6;

/// Whether the ground has limited a hole's rate in a step.
bool held_back(const Domain& domain, const State& before, const State& state, std::size_t index) {
  const HoleState& hole = state.holes[index];
  const Well& well = domain.wells[index];
  return control::ground_limits_rate(
      domain.definition,
      {well.period(before.time - hole.start), hole.control, state.time - hole.start,
       state.time - hole.first_flow, well.entry_pressure});
}

bool has_refused(const Domain& domain, const State& before, const State& state, std::size_t index) {
  const HoleState& hole = state.holes[index];
  const Stops stops = stops_of(domain, index);
  if (hole.pressure > set_solid) return true;
  const bool waited_for = domain.plane.in_turn && index + 1 < state.holes.size();
  const bool timed = stops.time || domain.wells[index].periods.back().end < infinity ||
                     (domain.definition.stop.time && !waited_for);
  const double since = state.time - hole.first_flow;
  return !timed && !stops.rate && held_back(domain, before, state, index) &&
         since > first_instants &&
         since * hole.rate < resting_activity * std::max(hole.volume, 1e-3 * state.injected());
}

}  // namespace

double activity(const State& state) {
  return state.step > 0 ? (state.time - state.last_discontinuity) * state.motion /
                              (state.step * state.injected())
                        : 1;
}

std::vector<StopCriterion> stop_criteria(const Domain& domain, const State& before,
                                         const State& state, const Sample& sample) {
  const Case& c = domain.definition;
  std::vector<StopCriterion> all;
  std::optional<std::size_t> hole;
  const auto add = [&](StopReason reason, double value, std::optional<double> limit,
                       double precision, double origin = 0) {
    if (limit)
      all.push_back({hole, reason, (value - *limit) / std::max(std::abs(*limit - origin), 1e-300),
                     precision});
  };
  add(StopReason::radius, sample.greatest_spread(), c.stop.radius, 100 * smooth);
  add(StopReason::penetration, sample.greatest_spread() - c.borehole.radius, stop_penetration(c),
      100 * smooth);
  add(StopReason::uplift, sample.ground.uplift, c.stop.uplift, rough);
  add(StopReason::heave, sample.ground.heave, c.stop.heave, rough);
  add(StopReason::opening, sample.ground.opening, c.stop.opening, rough);
  // The grout's weight can jack the joint far from any hole, where ending one hole is no cure.
  if (c.stop.jacking)
    add(StopReason::jacking, sample.ground.overpressure + c.entry_pressure(),
        c.ground.normal_stress, rough, c.entry_pressure());
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    if (!before.holes[index].pumping()) continue;
    hole = index;
    const Stops stops = stops_of(domain, index);
    const HoleReading& now = sample.holes[index];
    const double entry = domain.wells[index].entry_pressure;
    add(StopReason::pressure, now.pressure, stops.pressure, 100 * smooth, entry);
    add(StopReason::volume, now.volume, stops.volume, smooth);
    add(StopReason::gin, now.gin(), stops.gin, 100 * smooth);
    if (c.stop.jacking)
      add(StopReason::jacking, now.pressure - entry + c.entry_pressure(), c.ground.normal_stress,
          rough, c.entry_pressure());
    if (!stops.rate || before.holes[index].low_since < infinity) continue;
    const bool counts =
        held_back(domain, before, state, index) &&
        !control::rate_is_rising(before.holes[index].rate, now.rate, smooth * *stops.rate);
    add(StopReason::rate, counts ? -now.rate : -2 * *stops.rate, -*stops.rate, rough);
  }
  return all;
}

std::optional<StopReason> apply_stops(const Domain& domain, const State& before, State& state,
                                      const Sample& sample) {
  for (const StopCriterion& one : stop_criteria(domain, before, state, sample)) {
    if (one.excess < -one.precision) continue;
    if (!one.hole) return one.reason;
    HoleState& hole = state.holes[*one.hole];
    if (one.reason == StopReason::rate) hole.low_since = state.time;
    if (one.reason != StopReason::rate && hole.pumping()) finish(state, *one.hole, one.reason);
  }
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    HoleState& hole = state.holes[index];
    if (!hole.pumping()) continue;
    const Stops stops = stops_of(domain, index);
    if (!held_back(domain, before, state, index) || hole.rate > 1.05 * stops.rate.value_or(0))
      hole.low_since = infinity;
    if (state.time >= (hole.low_since + stops.rate_duration) * (1 - 1e-12)) {
      finish(state, index, StopReason::rate);
    } else if (has_refused(domain, before, state, index)) {
      finish(state, index, StopReason::refusal);
    }
  }
  return std::nullopt;
}

}  // namespace groutflow::planar
