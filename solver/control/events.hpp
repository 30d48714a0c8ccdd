#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "models/result.hpp"

// Events are the moments that a step must end on, but whose times are not known beforehand.
namespace groutflow::control {

/// The value of one event function at one time.
struct Event {
  enum class Kind { stop, low_rate, jacking, pump_switch, mix_arrival, joint_start };

  Kind kind = Kind::stop;
  double excess = 0;                        ///< relative; negative until the event
  StopReason reason = StopReason::running;  ///< of a stop
  Control control = Control::rate;          ///< of a switch: what the pump holds after it

  // The solver sets the rest.
  double precision = 0;               ///< the event has happened once the excess is this near zero
  double margin = 0;                  ///< a step that ends further past it than this is shortened
  std::optional<std::size_t> hole{};  ///< the one that it concerns, among several

  [[nodiscard]] bool reached() const { return excess >= -precision; }
  [[nodiscard]] bool passed() const { return excess > margin; }
};

/// A solver lists the same events in the same order at every time within a step.
using Events = std::vector<Event>;

/// By how much `value` passes `threshold`, relative to the larger of the two. Both are counted from
/// `origin`, and neither counts as smaller than `floor`.
double relative_excess(double value, double threshold, double origin = 0, double floor = 0);

struct EventSearch {
  double step = 0;      ///< s: the length of the step that has passed an event
  double shortest = 0;  ///< s: no trial is shorter
  /// An event function can jump over zero. So after this many trials, the search also ends when its
  /// bracket is narrower than `width`, relative to its upper end.
  int smooth_trials = 0;
  double width = 0;

  /// Solves a step of the given length, and returns the events at its end. Nothing if it fails.
  std::function<std::optional<Events>(double size)> attempt;
  /// Called when the last attempt is the shortest so far that reaches the event.
  std::function<void()> keep;
};

/// Finds the step that ends on the first of the events that have been passed in `at_end`, by root
/// finding on the step's length. `at_start` is empty if the state may have jumped as the step
/// began. Returns false if a trial failed.
bool locate_event(const Events& at_start, const Events& at_end, const EventSearch& search);

}  // namespace groutflow::control
