#include "models/analytic/zhang.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow::closed_form {
namespace {

bool describes(const Case& c) {
  const Ceilings& pump = c.injection.ceilings;
  return std::holds_alternative<Bed>(c.fracture.walls) && c.splits() && c.grout.newtonian() &&
         c.grout.clock == Clock::elapsed && c.injection.stages.empty() && pump.rate < infinity &&
         pump.pressure >= c.stop.pressure.value_or(infinity) &&
         pump.gin >= c.stop.gin.value_or(infinity);
}

/// How near the spread is to its nearest stop: zero on reaching it.
double nearest_stop(const Case& c, const ZhangSpread& spread) {
  const double volume = c.injection.ceilings.rate * spread.time;
  const double pressure = c.entry_pressure() + spread.net_pressure(c.borehole.radius);
  const auto share = [](double value, std::optional<double> stop) {
    return value / stop.value_or(infinity);
  };
  return std::max({share(spread.time, c.stop.time), share(volume, c.stop.volume),
                   share(spread.radius, c.stop.radius), share(pressure, c.stop.pressure),
                   share(pressure * volume, c.stop.gin)}) -
         1;
}

}  // namespace

double zhang_shape_factor() { return std::tgamma(1.25) / std::pow(2, 1.25); }

double ZhangSpread::aperture(double r) const {
  return r < radius ? amplitude * std::pow(std::log(radius / r), 0.25) : 0;
}

ZhangSpread zhang_spread(const Bed& bed, double viscosity, double rate, double time,
                         double shape_factor) {
  const auto amplitude = [&](double radius) {
    return std::pow(24 * viscosity * rate * compliance(bed, radius) / pi, 0.25);
  };
  const auto surplus = [&](double radius) {
    return 2 * pi * amplitude(radius) * radius * radius * shape_factor - rate * time;
  };
  const double radius = root_of_increasing(surplus, 1).value_or(0);
  return {time, radius, amplitude(radius), compliance(bed, radius)};
}

std::optional<ZhangSpread> zhang_at_stop(const Case& c) {
  if (c.plane || !c.joints.empty() || !c.mixes.empty() || c.borehole.dead_volume > 0 ||
      c.has_losses() || !describes(c))
    return std::nullopt;
  const auto at = [&c](double time) {
    return zhang_spread(std::get<Bed>(c.fracture.walls), evaluate(c.grout.consistency, time).value,
                        c.injection.ceilings.rate, time);
  };
  const auto distance = [&](double time) { return nearest_stop(c, at(time)); };
  // The pressure may rise and fall, so the first crossing is found by walking up to it.
  Point last{1e-6, distance(1e-6)};
  while (last.y < 0 && last.x < 1e12) {
    const Point next{last.x * 1.5, distance(last.x * 1.5)};
    if (next.y >= 0) return at(root_between(distance, last, next));
    last = next;
  }
  return std::nullopt;
}

}  // namespace groutflow::closed_form
