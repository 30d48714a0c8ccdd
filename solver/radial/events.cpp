#include "solver/radial/events.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/control/low_rate.hpp"

namespace groutflow::radial {
namespace {

/// By how much `value` passes `limit`, against the larger of the two as counted from `origin`.
double excess(double value, double limit, double origin = 0, double floor = 0) {
  const double size = std::max({std::abs(value - origin), std::abs(limit - origin), floor,
                                1e-4 * origin, std::numeric_limits<double>::min()});
  return (value - limit) / size;
}

void add_switches(const EventFunctions& event_functions, const Reading& now,
                  std::vector<Event>& events) {
  const Ceilings ceilings = event_functions.period.at(now.time);
  const auto add = [&](Control to, double ceiling, double amount) {
    if (to != event_functions.control && ceiling < infinity) {
      events.push_back({Event::Kind::pump_switch, {}, to, amount});
    }
  };
  const double entry = event_functions.problem.definition.entry_pressure();
  const double over_pressure = excess(now.pressure, ceilings.pressure, entry);
  const double over_gin = excess(now.pressure * now.volume, ceilings.gin);
  if (event_functions.control == Control::closed) {
    const bool gin = ceilings.gin < ceilings.pressure * now.volume;
    add(gin ? Control::gin : Control::pressure, std::min(ceilings.pressure, ceilings.gin),
        gin ? -over_gin : -over_pressure);
    return;
  }
  add(Control::pressure, ceilings.pressure, over_pressure);
  add(Control::gin, ceilings.gin, over_gin);
  if (event_functions.control == Control::rate) return;
  add(Control::rate, ceilings.rate, excess(now.rate, ceilings.rate, 0, event_functions.least_rate));
  add(Control::closed, 0, -now.rate / event_functions.least_rate);
}

}  // namespace

std::vector<StopCriterion> stop_criteria(const Problem& problem, const Reading& now) {
  const Case& c = problem.definition;
  std::vector<StopCriterion> found;
  const auto add = [&found](StopReason reason, double value, std::optional<double> limit,
                            double origin = 0) {
    if (limit) found.push_back({reason, value - origin, *limit - origin, origin});
  };
  add(StopReason::pressure, now.pressure, c.stop.pressure, c.entry_pressure());
  add(StopReason::volume, now.volume, c.stop.volume);
  add(StopReason::radius, c.borehole.radius + now.penetration, c.stop.radius, c.borehole.radius);
  add(StopReason::penetration, now.penetration, problem.stop_penetration);
  add(StopReason::gin, now.pressure * now.volume, c.stop.gin);
  add(StopReason::uplift, now.ground.uplift, c.stop.uplift);
  add(StopReason::heave, now.ground.heave, c.stop.heave);
  add(StopReason::opening, now.ground.opening, c.stop.opening);
  if (c.stop.jacking)
    add(StopReason::jacking, now.pressure, c.ground.normal_stress, c.entry_pressure());
  return found;
}

bool EventFunctions::rate_counts(double time) const {
  const Case& c = problem.definition;
  return control::ground_limits_rate(
      c, {period, control, time, time - problem.start, c.entry_pressure()});
}

std::vector<Event> EventFunctions::events(const Reading& reading) const {
  std::vector<Event> events;
  const Case& definition = problem.definition;
  for (const StopCriterion& one : stop_criteria(problem, reading)) {
    events.push_back(
        {Event::Kind::stop, one.reason, {}, excess(one.value, one.limit, 0, 1e-4 * one.origin)});
  }
  if (!has_jacked && !definition.splits() && definition.ground.normal_stress) {
    // A pump that holds the normal stress itself has not passed it.
    const double over =
        excess(reading.pressure, *definition.ground.normal_stress, definition.entry_pressure());
    events.push_back({Event::Kind::jacking, {}, {}, over - 10 * switch_margin});
  }
  if (definition.stop.rate && !rate_is_low) {
    const double shortfall = -excess(reading.rate, *definition.stop.rate);
    const bool rising = control::rate_is_rising(earlier_rate, reading.rate, 1e-3 * least_rate);
    events.push_back(
        {Event::Kind::low_rate, {}, {}, rate_counts(reading.time) && !rising ? shortfall : -1});
  }
  if (!period.pause()) add_switches(*this, reading, events);
  return events;
}

std::vector<Control> possible_controls(const PumpPeriod& period, Control preferred, bool empty) {
  if (period.pause()) return {Control::rate};
  std::vector<Control> controls;
  if (period.rate.exists()) controls.push_back(Control::rate);
  if (period.pressure.exists()) controls.push_back(Control::pressure);
  if (!empty && period.gin.exists()) controls.push_back(Control::gin);
  if (!empty && (period.pressure.exists() || period.gin.exists())) {
    controls.push_back(Control::closed);
  }
  std::stable_partition(controls.begin(), controls.end(),
                        [preferred](Control control) { return control == preferred; });
  return controls;
}

Limit binding_limit(const PumpPeriod& period, Control control, const Reading& reading) {
  if (control == Control::rate) return Limit::rate;
  if (control == Control::closed) {
    const Ceilings ceilings = period.at(reading.time);
    return ceilings.gin < ceilings.pressure * reading.volume ? Limit::gin : Limit::pressure;
  }
  return control == Control::gin ? Limit::gin : Limit::pressure;
}

}  // namespace groutflow::radial
