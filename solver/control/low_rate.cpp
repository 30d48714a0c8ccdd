#include "solver/control/low_rate.hpp"

#include <algorithm>

#include "models/result.hpp"

namespace groutflow::control {

bool ground_limits_rate(const Case& c, const PumpStatus& pump) {
  // Ground that can open is stiffest in its first instants, and takes more later.
  const bool rigid = !c.fracture.deforms();
  if (pump.control == Control::rate || (!rigid && pump.pumped_for < first_instants)) return false;
  const Ramp& ceiling = pump.control == Control::gin ? pump.period.gin : pump.period.pressure;
  return !ceiling.rises() && pump.period.at(pump.time).pressure > pump.entry_pressure;
}

bool rate_is_rising(double earlier, double rate, double rounding) {
  return rate > std::max(earlier, 0.0) + rounding;
}

}  // namespace groutflow::control
