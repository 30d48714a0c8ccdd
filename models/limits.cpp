#include "models/limits.hpp"

#include <algorithm>

namespace groutflow {

std::optional<double> greatest_penetration(const Case& c) {
  const double yield_stress = evaluate(c.grout.yield_stress, 0).value;
  const double drive = highest_pressure(pump_periods(c.injection)) - c.entry_pressure();
  if (!is_constant(c.grout.yield_stress) || yield_stress == 0) return std::nullopt;
  if (drive <= 0 || drive == infinity) return std::nullopt;

  // At rest, the integral of b dp balances the yield stress on both walls.
  const auto surplus = [&](double penetration) {
    const auto law = local_aperture<0>(c, c.borehole.radius + penetration);
    return 2 * yield_stress * penetration - law.between(drive, 0.0).first.value * drive;
  };
  return root_of_increasing(surplus, 1e-6);
}

double forgetting_exponent(const Case& c) {
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  const double start = first_flow_time(periods, c.entry_pressure()).value_or(0);
  if (c.grout.clock_time(start, start) > 0) return 1;

  const double rise = exponent_from_zero(c.grout.consistency);
  const double n = c.grout.flow_index;
  const auto first = std::find_if(periods.begin(), periods.end(),
                                  [start](const PumpPeriod& period) { return period.end > start; });
  if (!first->rate.exists()) return 1 - rise / n;
  const bool rigid = std::holds_alternative<Rigid>(c.fracture.walls);
  return rigid || !c.splits() ? 1 : std::min(1.0, 2 * n + 2 - rise);
}

}  // namespace groutflow
