#include "solver/control/events.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/roots.hpp"

namespace groutflow::control {
namespace {

/// The greatest excess among the events that the whole step passes, each in units of its precision.
/// It is zero when the step ends on that event.
double greatest_excess(const Events& events, const Events& at_end) {
  double greatest = -infinity;
  for (std::size_t i = 0; i < events.size(); ++i) {
    if (at_end[i].passed()) greatest = std::max(greatest, events[i].excess / events[i].precision);
  }
  return std::abs(greatest) <= 0.5 ? 0 : greatest;
}

}  // namespace

double relative_excess(double value, double threshold, double origin, double floor) {
  // A difference that is far smaller than the origin would be lost in the origin's rounding.
  const double size = std::max({std::abs(value - origin), std::abs(threshold - origin), floor,
                                1e-4 * origin, std::numeric_limits<double>::min()});
  return (value - threshold) / size;
}

bool locate_event(const Events& at_start, const Events& at_end, const EventSearch& search) {
  if (std::ranges::none_of(at_end, &Event::passed) || search.shortest >= search.step) return true;
  bool failed = false;
  int trials = 0;
  double too_short = 0;
  double long_enough = search.step;
  // A trial returns zero to end the root finding: it has hit the event or failed, or the bracket is
  // narrow enough, or even the shortest step passes the event. The root itself is not used. The
  // result is the step of the last call to keep(), or the whole step if there was none.
  const auto trial = [&](double size) {
    if (++trials > search.smooth_trials && too_short > (1 - search.width) * long_enough) return 0.0;
    const std::optional<Events> events = search.attempt(std::max(size, search.shortest));
    failed = !events;
    if (failed) return 0.0;
    const double excess = greatest_excess(*events, at_end);
    (excess < 0 ? too_short : long_enough) = size;
    if (excess >= 0) search.keep();
    return size <= search.shortest && excess > 0 ? 0 : excess;
  };
  Point before{0, at_start.empty() ? 0 : greatest_excess(at_start, at_end)};
  if (before.y >= 0) before = {search.shortest, trial(search.shortest)};
  if (before.y < 0)
    root_between(trial, before, {search.step, greatest_excess(at_end, at_end)}, 1e-11);
  return !failed;
}

}  // namespace groutflow::control
