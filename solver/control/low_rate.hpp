#pragma once

#include "models/case.hpp"

// When a low rate tells that the ground refuses, for stop.rate and for a refusal.
namespace groutflow::control {

/// What a pump does at the end of a step.
struct PumpStatus {
  const PumpPeriod& period;
  Control control = Control::rate;
  double time = 0;            ///< on the pump's own clock
  double pumped_for = 0;      ///< since grout first entered
  double entry_pressure = 0;  ///< that the grout must overcome at this hole
};

/// Whether a low rate is the ground's doing. The pump must be held back by a pressure or GIN
/// ceiling that is not rising, and its ceiling must be one that could drive grout.
bool ground_limits_rate(const Case& c, const PumpStatus& pump);

/// A rate that is rising does not start the wait of stop.rate. `rounding` is a rate too small to
/// tell.
bool rate_is_rising(double earlier, double rate, double rounding);

}  // namespace groutflow::control
