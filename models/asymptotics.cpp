#include "models/asymptotics.hpp"

#include <algorithm>

#include <map>
#include "models/joints.hpp"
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

/// The same for several joints: the greatest penetration of any. Under a GIN ceiling, they rest at
/// the pressure whose product with their summed take is that GIN.
std::optional<double> joints_rest_under(const Case& c, double pressure, double gin) {
  Case ground = c;
  ground.injection = {};
  std::vector<std::pair<Case, int>> joints;
  for (const std::size_t i : admitted_joints(c))
    joints.emplace_back(joint_case(ground, i), c.joints[i].count);
  if (gin < infinity) {
    const auto opens = [pressure](const auto& joint) { return joint.first.opened_by(pressure); };
    if (std::ranges::any_of(joints, opens)) return std::nullopt;
    const auto surplus = [&](double drive) {
      const double trial = std::min(c.entry_pressure() + drive, pressure);
      double volume = 0;
      for (const auto& [joint, count] : joints)
        volume += count * joint.fracture.aperture *
                  ring_area(c.borehole.radius, rest_under(joint, trial, infinity).value_or(0));
      return (c.entry_pressure() + drive) * volume - gin;
    };
    pressure = std::min(pressure,
                        c.entry_pressure() + root_of_increasing(surplus, 1e5).value_or(infinity));
  }
  double greatest = 0;
  for (const auto& [joint, count] : joints) {
    const std::optional<double> rest = rest_under(joint, pressure, infinity);
    if (!rest) return std::nullopt;
    greatest = std::max(greatest, *rest);
  }
  return greatest;
}

}  // namespace

std::optional<double> greatest_penetration(const Case& c) {
  if ((c.plane && !c.plane->round()) || !c.mixes.empty() || c.filtration) return std::nullopt;
  if (!is_constant(c.grout.yield_stress) || is_zero(c.grout.yield_stress)) return std::nullopt;
  // The highest pressure ceiling that goes with each GIN ceiling.
  std::map<double, double> ceilings;
  for (const PumpPeriod& period : pump_periods(c.injection)) {
    if (period.pause()) continue;
    double& pressure = ceilings[std::max(period.gin.from, period.gin.to)];
    pressure = std::max({pressure, period.pressure.from, period.pressure.to});
  }
  double greatest = 0;
  for (const auto& [gin, pressure] : ceilings) {
    // Leak-off fades with time, so it only delays the rest. But it adds to the take in a GIN.
    if (gin < infinity && any_leak_off(c)) return std::nullopt;
    const auto rest = (c.joints.empty() ? rest_under : joints_rest_under)(c, pressure, gin);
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
  return any_open(c) ? 1 : std::min(1.0, 2 * n + 2 - rise);
}

}  // namespace groutflow
