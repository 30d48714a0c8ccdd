#include "solver/control/low_rate.hpp"

#include <algorithm>

#include "models/joints.hpp"
#include "solver/control/schedule.hpp"

namespace groutflow::control {

bool ground_limits_rate(const Case& c, const PumpStatus& pump) {
  // Ground that can open is stiffest in its first instants, and takes more later.
  if (pump.control == Control::rate || (pump.pumped_for < first_instants && any_deforms(c)))
    return false;
  // A closed valve may be waiting on either ceiling.
  const bool rises = (pump.control != Control::gin && pump.period.pressure.rises()) ||
                     (pump.control != Control::pressure && pump.period.gin.rises());
  return !rises && pump.period.at(pump.time).pressure > pump.entry_pressure;
}

Event low_rate_event(double threshold, bool limited_by_ground, const RateChange& rate) {
  const bool rising = rate.now > std::max(rate.earlier, 0.0) + rate.resolution;
  return {.kind = Event::Kind::low_rate,
          .excess = limited_by_ground && !rising ? -relative_excess(rate.now, threshold) : -1,
          .reason = StopReason::rate};
}

bool LowRateTimer::update(const Stops& stops, const StepEnd& end) {
  if (!end.limited_by_ground || end.rate > stops.rate.value_or(0) * (1 + end.noise))
    since = infinity;
  if (end.event_reached) since = end.time;
  return reached(end.time, deadline(stops));
}

}  // namespace groutflow::control
