#pragma once

#include <optional>
#include <vector>

#include "models/result.hpp"
#include "solver/radial/stepper.hpp"

// The moments that a step must land on but that are not known beforehand.
namespace groutflow::radial {

struct Event {
  enum class Kind { stop, low_rate, jacking, pump_switch };

  Kind kind = Kind::stop;
  StopReason reason = StopReason::running;  ///< for a stop
  Control control = Control::rate;          ///< for a switch: what the pump holds after it
  double excess = 0;                        ///< relative; negative until the event
};

/// An event has happened once its excess is within this of zero.
inline constexpr double event_precision = 1e-10;

/// The pump keeps its limit until another is passed by this, so rounding cannot make it chatter.
inline constexpr double switch_margin = 1e-7;

/// A quantity that rises towards a stop, counted from where it starts.
struct StopCriterion {
  StopReason reason = StopReason::running;
  double value = 0;
  double limit = 0;
  double origin = 0;
};

/// Those of the case's stops that such a quantity meets.
std::vector<StopCriterion> stop_criteria(const Problem& problem, const Reading& now);

/// The events that can happen during one step.
struct EventFunctions {
  const Problem& problem;
  const PumpPeriod& period;
  Control control = Control::rate;

  bool rate_is_low = false;  ///< already under stop.rate
  bool has_jacked = false;
  double earlier_rate = 0;  ///< as the step began
  double least_rate = 0;    ///< rates far under this are rounding

  /// The same events in the same order for every reading.
  [[nodiscard]] std::vector<Event> events(const Reading& reading) const;

  /// Whether the ground limits the rate at that time.
  [[nodiscard]] bool rate_counts(double time) const;
};

/// The controls that a period's ceilings allow, with `preferred` first if it is one of them.
std::vector<Control> possible_controls(const PumpPeriod& period, Control preferred, bool empty);

Limit binding_limit(const PumpPeriod& period, Control control, const Reading& reading);

}  // namespace groutflow::radial
