#include "solver/radial/events.hpp"

#include <algorithm>

#include "models/joints.hpp"
#include "solver/control/refusal.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

using control::Event;

control::Gauges gauges_of(const HoleProblem& hole, const Reading& now) {
  return {now.pressure, now.rate, now.volume, hole.definition.entry_pressure()};
}

/// A mix that changes with time, if there is one.
const Grout& least_steady(const Case& c) {
  const auto changing = [](const Mix& mix) { return !mix.grout.steady(); };
  const auto found = std::ranges::find_if(c.mixes, changing);
  return found == c.mixes.end() ? c.grout : found->grout;
}

}  // namespace

control::StopCriteria stop_criteria(const HoleProblem& hole, const Reading& now) {
  const Case& c = hole.definition;
  control::StopCriteria criteria;
  control::add_hole_criteria(c, c.stop, gauges_of(hole, now), criteria);
  control::add_spread_criteria(c, hole.stop_penetration,
                               {now.penetration, now.ground, now.least_penetration}, criteria);
  return criteria;
}

bool clogs_for_good(const HoleProblem& hole, const PumpPeriod& period, Control control,
                    double time) {
  if (!hole.definition.filtration || period.pause()) return false;
  if (!any_deforms(hole.definition)) return true;
  const Ceilings now = period.at(time);
  const Ceilings later = hole.highest_ceilings_from(time);
  return (control == Control::pressure || control == Control::gin) &&
         later.pressure <= now.pressure && later.gin <= now.gin;
}

control::PumpStatus pump_status(const HoleProblem& hole, const PumpPeriod& period, Control control,
                                double time) {
  return {period,
          control,
          time,
          time - hole.start,
          hole.definition.entry_pressure(),
          hole.definition.stop.time};
}

control::Events EventFunctions::at(const Reading& reading) const {
  const Case& c = hole.definition;
  control::Events events;
  events.reserve(8);
  for (const control::StopCriterion& one : stop_criteria(hole, reading))
    events.push_back(one.event());
  events.push_back(control::impossible_rate_event(
      least_steady(c), c.stop, pump_status(hole, period, control, start_time), reading.pressure));
  if (const auto excess = control::jacking_excess(c, reading.pressure - c.entry_pressure());
      excess && !has_jacked)
    events.push_back({.kind = Event::Kind::jacking, .excess = *excess});
  if (c.stop.rate && !rate_is_low) {
    const bool limited =
        control::ground_limits_rate(c, pump_status(hole, period, control, reading.time));
    events.push_back(control::low_rate_event(*c.stop.rate, limited,
                                             {start_rate, reading.rate, 1e-3 * rate_scale}));
  }
  if (clogs_for_good(hole, period, control, start_time))
    events.push_back(
        {.excess = tuning::clogged_channel - reading.channel, .reason = StopReason::clogged});
  if (c.filtration && control == Control::rate && !period.pause())
    events.push_back({.excess = reading.bulb - 1, .reason = StopReason::clogged});
  if (next_mix_take < infinity)
    events.push_back({.kind = Event::Kind::mix_arrival,
                      .excess = control::relative_excess(reading.volume, next_mix_take)});
  if (next_start_pressure < infinity && control != Control::closed && !period.pause())
    events.push_back({.kind = Event::Kind::joint_start,
                      .excess = control::relative_excess(reading.pressure, next_start_pressure)});
  control::add_pump_switches(control, period.at(reading.time), period.pause(),
                             gauges_of(hole, reading), {0, rate_scale, rate_scale}, events);
  for (Event& event : events) {
    event.precision = tuning::event_precision;
    event.margin = event.kind == Event::Kind::pump_switch ? tuning::switch_margin : event.precision;
    // The pressure may jump in the short step after a discontinuity, so these are not searched for.
    if ((event.kind == Event::Kind::jacking || event.kind == Event::Kind::joint_start) &&
        after_discontinuity)
      event.margin = infinity;
  }
  return events;
}

}  // namespace groutflow::radial
