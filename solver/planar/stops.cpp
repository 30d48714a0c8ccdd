#include "solver/planar/stops.hpp"

#include <algorithm>

#include "solver/control/refusal.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

using control::Event;

double precision_of(StopReason reason) {
  if (reason == StopReason::volume) return tuning::volume_precision;
  const bool smooth = reason == StopReason::radius || reason == StopReason::penetration ||
                      reason == StopReason::pressure || reason == StopReason::gin;
  return smooth ? tuning::smooth_precision : tuning::rough_precision;
}

/// What a hole's pump did in the step from `before` to `state`.
control::PumpStatus pump_status(const Domain& domain, const State& before, const State& state,
                                std::size_t index) {
  const HoleState& hole = state.holes[index];
  const Well& well = domain.wells[index];
  // The run's own stop.time must not keep the next hole waiting.
  const bool waited_for = domain.plane.in_turn && index + 1 < state.holes.size();
  return {well.period(before.time - hole.start),
          hole.control,
          state.time - hole.start,
          state.time - hole.first_flow,
          well.entry_pressure,
          well.stops.time || waited_for ? well.stops.time : domain.definition.stop.time};
}

control::StopCriteria spread_criteria(const Domain& domain, const Sample& sample) {
  const Case& c = domain.definition;
  control::StopCriteria criteria;
  control::add_spread_criteria(c, domain.stop_penetration,
                               {sample.greatest_spread() - c.borehole.radius, sample.ground},
                               criteria);
  return criteria;
}

void add_hole_criteria(const Domain& domain, const Sample& sample, std::size_t index,
                       control::StopCriteria& criteria) {
  const HoleReading& now = sample.holes[index];
  const Well& well = domain.wells[index];
  control::add_hole_criteria(domain.definition, well.stops,
                             {now.pressure, now.rate, now.volume, well.entry_pressure}, criteria);
}

bool has_refused(const Domain& domain, const control::PumpStatus& pump, const State& state,
                 const Sample& sample, std::size_t index) {
  const Case& c = domain.definition;
  const Well& well = domain.wells[index];
  // The grid does not resolve the rate of the first instants.
  if (pump.pumped_for <= first_instants) return false;
  // A hole in ground that others have grouted may take next to nothing from the start.
  const HoleState& hole = state.holes[index];
  const double volume = std::max(hole.volume, 1e-3 * state.injected());
  control::StopCriteria criteria = spread_criteria(domain, sample);
  add_hole_criteria(domain, sample, index, criteria);
  if (volume == 0) return false;
  // Behind a closed valve the grout may still be moving, and will then let the valve open again.
  // The rate into an elastic crack can dip to nothing for a step, as its front enters new cells.
  const double own_activity = hole.control == Control::closed || domain.cracks()
                                  ? activity(state)
                                  : pump.pumped_for * hole.rate / volume;
  return control::at_rest_for_good(c.grout, well.stops, pump, own_activity, criteria);
}

}  // namespace

double activity(const State& state) {
  return state.step > 0 ? (state.time - state.last_discontinuity) * state.motion /
                              (state.step * state.injected())
                        : 1;
}

control::Events events_at(const Domain& domain, const State& before, const State& state,
                          const Sample& sample) {
  const Case& c = domain.definition;
  control::Events events;
  const auto add = [&events](Event event, std::optional<std::size_t> hole) {
    event.precision = event.margin = precision_of(event.reason);
    event.hole = hole;
    events.push_back(event);
  };
  for (const control::StopCriterion& one : spread_criteria(domain, sample))
    add(one.event(), std::nullopt);
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    const HoleState& earlier = before.holes[index];
    if (!earlier.pumping()) continue;
    const Stops& stops = domain.wells[index].stops;
    const HoleReading& now = sample.holes[index];
    control::StopCriteria criteria;
    add_hole_criteria(domain, sample, index, criteria);
    for (const control::StopCriterion& one : criteria) add(one.event(), index);
    add(control::impossible_rate_event(c.grout, stops, pump_status(domain, before, before, index),
                                       now.pressure),
        index);
    if (!stops.rate || earlier.low_rate.running()) continue;
    const bool limited = control::ground_limits_rate(c, pump_status(domain, before, state, index));
    add(control::low_rate_event(*stops.rate, limited, {earlier.rate, now.rate, 1e-6 * *stops.rate}),
        index);
  }
  return events;
}

std::optional<StopReason> apply_stops(const Domain& domain, const State& before, State& state,
                                      const Sample& sample) {
  std::vector<bool> rate_fell(state.holes.size());
  for (const Event& event : events_at(domain, before, state, sample)) {
    if (!event.reached()) continue;
    if (!event.hole) return event.reason;
    if (event.kind == Event::Kind::low_rate) {
      rate_fell[*event.hole] = true;
    } else if (state.holes[*event.hole].pumping()) {
      finish(state, *event.hole, event.reason);
    }
  }
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    HoleState& hole = state.holes[index];
    if (!hole.pumping()) continue;
    const Stops& stops = domain.wells[index].stops;
    const control::PumpStatus pump = pump_status(domain, before, state, index);
    const bool limited = control::ground_limits_rate(domain.definition, pump);
    if (hole.low_rate.update(
            stops, {state.time, hole.rate, tuning::rate_noise, limited, rate_fell[index]})) {
      finish(state, index, StopReason::rate);
    } else if (has_refused(domain, pump, state, sample, index)) {
      finish(state, index, StopReason::refusal);
    }
  }
  return std::nullopt;
}

bool end_holes_in_solid_grout(const Domain& domain, State& state) {
  bool any = false;
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    if (!state.holes[index].pumping() || state.holes[index].volume == 0 ||
        !control::forces_solid_grout(domain.definition.grout,
                                     pump_status(domain, state, state, index)))
      continue;
    finish(state, index, StopReason::refusal);
    any = true;
  }
  return any;
}

}  // namespace groutflow::planar
