#include "models/asymptotics.hpp"

#include <algorithm>

#include "numerics/quadrature.hpp"

namespace groutflow {

namespace {

/// At rest, the integral of b dp balances the yield stress on both walls.
std::optional<double> rest_under(const Case& c, double pressure, double gin) {
  // If the walls open under a GIN ceiling, or are elastic, the final state depends on the history.
  if (c.opened_by(pressure) && (gin < infinity || c.fracture.non_local())) return std::nullopt;
  if (pressure == infinity && gin == infinity) return std::nullopt;
  if (pressure <= c.entry_pressure()) return 0;
  const auto surplus = [&](double penetration) {
    const double volume = c.fracture.aperture * ring_area(c.borehole.radius, penetration);
    const double drive = std::min(pressure, gin / volume) - c.entry_pressure();
    const auto law = local_aperture<0>(c, c.borehole.radius + penetration);
    const double force = law.curve.straight() || drive <= 0
                             ? law.between(drive, 0.0).first.value * drive
                             : integrate([&law](double p) { return law.at(p).value; }, 0, drive);
    return 2 * evaluate(c.grout.yield_stress, 0).value * penetration - force;
  };
  return root_of_increasing(surplus, 1e-6);
}

}  // namespace

std::optional<double> greatest_penetration(const Case& c) {
  if (c.plane && !c.plane->round()) return std::nullopt;
  if (!is_constant(c.grout.yield_stress) || is_zero(c.grout.yield_stress)) return std::nullopt;
  double greatest = 0;
  for (const PumpPeriod& period : pump_periods(c.injection)) {
    if (period.pause()) continue;
    const auto rest = rest_under(c, std::max(period.pressure.from, period.pressure.to),
                                 std::max(period.gin.from, period.gin.to));
    if (!rest) return std::nullopt;
    greatest = std::max(greatest, *rest);
  }
  return greatest > 0 ? std::optional(greatest) : std::nullopt;
}

std::optional<double> stop_penetration(const Case& c) {
  const std::optional<double> greatest =
      c.stop.penetration ? greatest_penetration(c) : std::nullopt;
  return greatest ? std::optional(*greatest * c.stop.penetration.value_or(1)) : std::nullopt;
}

double error_decay_exponent(const Case& c) {
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  const double start = first_flow_time(periods, c.breakdown_pressure()).value_or(0);
  if (c.grout.clock_time(start, start) > 0) return 1;

  const double rise = exponent_from_zero(c.grout.consistency);
  const double n = c.grout.flow_index;
  const auto first = std::find_if(periods.begin(), periods.end(),
                                  [start](const PumpPeriod& period) { return period.end > start; });
  if (!first->rate.exists()) return 1 - rise / n;
  return c.splits() ? std::min(1.0, 2 * n + 2 - rise) : 1;
}

}  // namespace groutflow
