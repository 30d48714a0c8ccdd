#include "solver/control/pump_control.hpp"

#include <algorithm>

namespace groutflow::control {
namespace {

/// Whether the GIN ceiling allows less pressure than the pressure ceiling.
bool gin_is_lower(const Ceilings& ceilings, double volume) {
  return ceilings.gin < ceilings.pressure * volume;
}

}  // namespace

std::vector<Control> possible_controls(const Ceilings& ceilings, bool pause, Control preferred,
                                       bool empty) {
  if (pause) return {Control::rate};
  std::vector<Control> controls;
  if (ceilings.rate < infinity) controls.push_back(Control::rate);
  if (ceilings.pressure < infinity) controls.push_back(Control::pressure);
  if (!empty && ceilings.gin < infinity) controls.push_back(Control::gin);
  if (!empty && std::min(ceilings.pressure, ceilings.gin) < infinity)
    controls.push_back(Control::closed);
  const auto found = std::ranges::find(controls, preferred);
  if (found != controls.end()) std::rotate(controls.begin(), found, found + 1);
  return controls;
}

void add_pump_switches(Control held, const Ceilings& ceilings, bool pause, const Gauges& now,
                       const GaugeScales& scales, Events& events) {
  if (pause) return;
  const auto add = [&](Control to, double ceiling, double excess) {
    if (to != held && ceiling < infinity)
      events.push_back({.kind = Event::Kind::pump_switch, .excess = excess, .control = to});
  };
  const double over_pressure =
      relative_excess(now.pressure, ceilings.pressure, now.entry_pressure, scales.pressure);
  const double over_gin = relative_excess(now.pressure * now.volume, ceilings.gin);
  if (held == Control::closed) {
    // The valve opens when the pressure in the hole has fallen under the lower ceiling.
    const bool gin = gin_is_lower(ceilings, now.volume);
    add(gin ? Control::gin : Control::pressure, std::min(ceilings.pressure, ceilings.gin),
        gin ? -over_gin : -over_pressure);
    return;
  }
  add(Control::pressure, ceilings.pressure, over_pressure);
  add(Control::gin, ceilings.gin, over_gin);
  if (held == Control::rate) return;
  add(Control::rate, ceilings.rate, relative_excess(now.rate, ceilings.rate, 0, scales.rate));
  add(Control::closed, 0, -now.rate / scales.backflow);
}

std::optional<Control> needed_control(const Events& events) {
  const Event* worst = nullptr;
  for (const Event& event : events) {
    if (event.kind != Event::Kind::pump_switch || !event.passed()) continue;
    if (worst == nullptr || event.excess > worst->excess) worst = &event;
  }
  return worst != nullptr ? std::optional(worst->control) : std::nullopt;
}

Limit binding_limit(Control held, const Ceilings& ceilings, double volume) {
  if (held == Control::rate) return Limit::rate;
  const bool gin = held == Control::closed ? gin_is_lower(ceilings, volume) : held == Control::gin;
  return gin ? Limit::gin : Limit::pressure;
}

}  // namespace groutflow::control
