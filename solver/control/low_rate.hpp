#pragma once

#include "models/case.hpp"
#include "solver/control/events.hpp"

// stop.rate: the run ends when the ground has kept the rate low for stop.rate_duration.
namespace groutflow::control {

/// What a pump does at the end of a step.
struct PumpStatus {
  const PumpPeriod& period;
  Control control = Control::rate;
  double time = 0;            ///< on the pump's own clock
  double pumped_for = 0;      ///< since grout first entered
  double entry_pressure = 0;  ///< that the grout must overcome at this hole

  /// Whether it forces a set rate into the ground.
  [[nodiscard]] bool holds_rate() const { return control == Control::rate && !period.pause(); }
};

/// Whether a low rate is the ground's doing. The pump must be at a pressure or GIN ceiling that is
/// not rising, and its ceiling must be one that could drive grout.
bool ground_limits_rate(const Case& c, const PumpStatus& pump);

/// The rates at the two ends of a step.
struct RateChange {
  double earlier = 0;
  double now = 0;
  double resolution = 0;  ///< a change that is too small to tell
};

/// The event that starts the timer: a rate that the ground limits has fallen to `threshold`.
Event low_rate_event(double threshold, bool limited_by_ground, const RateChange& rate);

struct LowRateTimer {
  double since = infinity;  ///< infinite while the timer is not running

  [[nodiscard]] bool running() const { return since < infinity; }
  [[nodiscard]] double deadline(const Stops& stops) const { return since + stops.rate_duration; }
  [[nodiscard]] bool expired(const Stops& stops, double time) const;

  /// Resets the timer unless the rate is still low. `noise` is the solver's relative error in it.
  void check(const Stops& stops, bool limited_by_ground, double rate, double noise);
};

}  // namespace groutflow::control
