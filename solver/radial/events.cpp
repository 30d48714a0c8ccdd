#include "solver/radial/events.hpp"

#include "solver/control/refusal.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

using control::Event;

control::Gauges gauges_of(const Problem& problem, const Reading& now) {
  return {now.pressure, now.rate, now.volume, problem.definition.entry_pressure()};
}

}  // namespace

control::StopCriteria stop_criteria(const Problem& problem, const Reading& now) {
  const Case& c = problem.definition;
  control::StopCriteria criteria;
  control::add_hole_criteria(c, c.stop, gauges_of(problem, now), criteria);
  control::add_spread_criteria(c, problem.stop_penetration, {now.penetration, now.ground},
                               criteria);
  return criteria;
}

control::PumpStatus pump_status(const Problem& problem, const PumpPeriod& period, Control control,
                                double time) {
  return {period,
          control,
          time,
          time - problem.start,
          problem.definition.entry_pressure(),
          problem.definition.stop.time};
}

control::Events EventFunctions::at(const Reading& reading) const {
  const Case& c = problem.definition;
  control::Events events;
  events.reserve(8);
  for (const control::StopCriterion& one : stop_criteria(problem, reading))
    events.push_back(one.event());
  events.push_back(control::impossible_rate_event(
      c.grout, c.stop, pump_status(problem, period, control, start_time), reading.pressure));
  if (const auto excess = control::jacking_excess(c, reading.pressure - c.entry_pressure());
      excess && !has_jacked)
    events.push_back({.kind = Event::Kind::jacking, .excess = *excess});
  if (c.stop.rate && !rate_is_low) {
    const bool limited =
        control::ground_limits_rate(c, pump_status(problem, period, control, reading.time));
    events.push_back(control::low_rate_event(*c.stop.rate, limited,
                                             {start_rate, reading.rate, 1e-3 * rate_scale}));
  }
  control::add_pump_switches(control, period.at(reading.time), period.pause(),
                             gauges_of(problem, reading), {0, rate_scale, rate_scale}, events);
  for (Event& event : events) {
    event.precision = tuning::event_precision;
    event.margin = event.kind == Event::Kind::pump_switch ? tuning::switch_margin : event.precision;
    // Jacking in the step after a discontinuity is dated at that discontinuity, without a search.
    if (event.kind == Event::Kind::jacking && after_discontinuity) event.margin = infinity;
  }
  return events;
}

}  // namespace groutflow::radial
