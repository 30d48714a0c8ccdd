#pragma once

#include "models/case.hpp"
#include "solver/control/events.hpp"

// stop.rate: the run ends when the ground has kept the rate low for stop.rate_duration.
namespace groutflow::control {

/// What a pump does at the end of a step.
struct PumpStatus {
  const PumpPeriod& period;
  Control control = Control::rate;
  double time = 0;                    ///< on the pump's own clock
  double pumped_for = 0;              ///< since grout first entered
  double entry_pressure = 0;          ///< that the grout must overcome at this hole
  std::optional<double> stop_time{};  ///< any that will end this pump's work

  /// Whether pumping goes on to a time that is set, whatever the grout does until then.
  [[nodiscard]] bool has_planned_end() const { return stop_time || period.end < infinity; }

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

  /// A step has ended at `time`, with that rate. `noise` is the solver's relative error in the
  /// rate.
  struct StepEnd {
    double time = 0;
    double rate = 0;
    double noise = 0;
    bool limited_by_ground = false;
    bool event_reached = false;  ///< the low_rate_event()
  };

  /// Starts the timer, or resets it if the rate is no longer low. Returns whether the stop is met.
  bool update(const Stops& stops, const StepEnd& end);
};

}  // namespace groutflow::control
