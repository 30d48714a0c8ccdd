#include "models/pump/zero_take.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace groutflow {

Termination zero_take(const Case& c, const std::vector<PumpPeriod>& periods) {
  const double pressure = highest_pressure(periods);
  const auto pausing = [](const PumpPeriod& period) { return period.pause(); };
  if (std::all_of(periods.begin(), periods.end(), pausing)) {
    return {StopReason::refusal, "No grout entered: the pump's rate is zero throughout."};
  }
  if (pressure > c.breakdown_pressure()) {
    return {StopReason::time, "No grout entered: stop.time comes before the pump gets going."};
  }
  if (pressure > c.entry_pressure()) {
    return {StopReason::refusal,
            fmt::format("No grout entered: the pump's pressure of {:g} MPa is too low to split the "
                        "ground. With its "
                        "toughness, a hole of this radius breaks at {:.4g} MPa.",
                        pressure / 1e6, c.breakdown_pressure() / 1e6)};
  }
  const bool water = !c.splits() || pressure < c.ground.water_pressure;
  return {StopReason::refusal,
          fmt::format("No grout entered: the pump's pressure of {:g} MPa {} of {:g} MPa. "
                      "Raise the pressure above {:g} MPa.",
                      pressure / 1e6,
                      water ? "does not overcome the groundwater pressure"
                            : "is too low to split the ground against its normal stress",
                      (water ? c.ground.water_pressure : c.entry_pressure()) / 1e6,
                      c.breakdown_pressure() / 1e6)};
}

Termination stopped_before_breakdown(const Case& c) {
  return {StopReason::pressure,
          fmt::format("No grout entered: stop.pressure is met before the ground splits. With its "
                      "toughness, a hole of this radius breaks at {:.4g} MPa.",
                      c.breakdown_pressure() / 1e6)};
}

}  // namespace groutflow
