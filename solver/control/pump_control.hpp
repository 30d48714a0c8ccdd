#pragma once

#include <vector>

#include "solver/control/events.hpp"

// Which ceiling the pump holds. More pressure always gives more flow, so exactly one control keeps
// within every ceiling. A solver guesses the control, solves a step, and changes the control if the
// step passes a switch.
namespace groutflow::control {

/// What the gauges at one hole show.
struct Gauges {
  double pressure = 0;  ///< above atmospheric
  double rate = 0;
  double volume = 0;
  double entry_pressure = 0;  ///< that the grout must overcome at this hole
};

/// Values far under these are a solver's numerical error, and must not switch the pump.
struct GaugeScales {
  double pressure = 0;
  double rate = 0;
  double backflow = 0;  ///< m3/s, out of the fracture
};

/// The controls that the ceilings allow, with `preferred` first if it is one of them. In a pause
/// the pump holds a rate of zero. An `empty` fracture has taken no grout yet. A valid case has a
/// ceiling on the rate or the pressure, so the list is never empty.
std::vector<Control> possible_controls(const Ceilings& ceilings, bool pause, Control preferred,
                                       bool empty);

/// Adds an event for each control that the pump could switch to from `held`. There is none in a
/// pause.
void add_pump_switches(Control held, const Ceilings& ceilings, bool pause, const Gauges& now,
                       const GaugeScales& scales, Events& events);

/// The control of the switch that has been passed furthest, if any has been passed.
std::optional<Control> needed_control(const Events& events);

/// The ceiling to report. While the non-return valve is closed, it is the one that keeps it so.
Limit binding_limit(Control held, const Ceilings& ceilings, double volume);

}  // namespace groutflow::control
