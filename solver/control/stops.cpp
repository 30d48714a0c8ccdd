#include "solver/control/stops.hpp"

namespace groutflow::control {
namespace {

void add(StopCriteria& criteria, StopReason reason, double value, std::optional<double> threshold) {
  if (threshold) criteria.push_back({reason, value, *threshold});
}

}  // namespace

Event StopCriterion::event() const {
  return {.excess = relative_excess(value, threshold, 0, 1e-4 * origin), .reason = reason};
}

void add_hole_criteria(const Case& c, const Stops& stops, const Gauges& now,
                       StopCriteria& criteria) {
  const double entry = now.entry_pressure;
  if (stops.pressure)
    criteria.push_back(
        {StopReason::pressure, now.pressure - entry, *stops.pressure - entry, entry});
  add(criteria, StopReason::volume, now.volume, stops.volume);
  add(criteria, StopReason::gin, now.pressure * now.volume, stops.gin);
  if (c.stop.jacking)
    criteria.push_back({StopReason::jacking, now.pressure - entry, c.opening_threshold(), entry});
}

void add_spread_criteria(const Case& c, std::optional<double> penetration_threshold,
                         const Spread& now, StopCriteria& criteria) {
  const double hole_radius = c.borehole.radius;
  if (c.stop.radius)
    criteria.push_back(
        {StopReason::radius, now.penetration, *c.stop.radius - hole_radius, hole_radius});
  add(criteria, StopReason::penetration, now.penetration, penetration_threshold);
  add(criteria, StopReason::uplift, now.ground.uplift, c.stop.uplift);
  add(criteria, StopReason::heave, now.ground.heave, c.stop.heave);
  add(criteria, StopReason::opening, now.ground.opening, c.stop.opening);
  // The grout's weight can jack a dipping joint far from any hole, where ending one hole is no
  // cure.
  if (c.stop.jacking)
    criteria.push_back(
        {StopReason::jacking, now.ground.overpressure, c.opening_threshold(), c.entry_pressure()});
}

std::optional<double> jacking_excess(const Case& c, double overpressure) {
  if (c.splits() || !c.ground.normal_stress) return std::nullopt;
  // A pump that holds the normal stress itself has not passed it.
  constexpr double margin = 1e-6;
  return relative_excess(overpressure, c.opening_threshold(), 0, 1e-4 * c.entry_pressure()) -
         margin;
}

}  // namespace groutflow::control
