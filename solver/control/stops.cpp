#include "solver/control/stops.hpp"
#include "models/joints.hpp"

namespace groutflow::control {
namespace {

void add(StopCriteria& criteria, StopReason reason, double value, std::optional<double> threshold) {
  if (threshold) criteria.push_back({reason, value, *threshold});
}

/// The pressure at which jacking begins, counted from the case's entry pressure.
double jacking_threshold(const Case& c) {
  return jacking_pressure(c).value_or(infinity) - c.entry_pressure();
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
    criteria.push_back({StopReason::jacking, now.pressure - entry, jacking_threshold(c), entry});
}

void add_spread_criteria(const Case& c, std::optional<double> penetration_threshold,
                         const Spread& now, StopCriteria& criteria) {
  const double hole_radius = c.borehole.radius;
  if (c.stop.radius)
    criteria.push_back(
        {StopReason::radius, now.penetration, *c.stop.radius - hole_radius, hole_radius});
  if (c.stop.least_radius)
    criteria.push_back({StopReason::least_radius, now.least_penetration,
                        *c.stop.least_radius - hole_radius, hole_radius});
  add(criteria, StopReason::penetration, now.penetration, penetration_threshold);
  add(criteria, StopReason::uplift, now.ground.uplift, c.stop.uplift);
  add(criteria, StopReason::heave, now.ground.heave, c.stop.heave);
  add(criteria, StopReason::opening, now.ground.opening, c.stop.opening);
  // The grout's weight can jack a dipping joint far from any hole, where ending one hole is no
  // cure.
  if (c.stop.jacking)
    criteria.push_back(
        {StopReason::jacking, now.ground.overpressure, jacking_threshold(c), c.entry_pressure()});
}

std::optional<double> jacking_excess(const Case& c, double overpressure) {
  if (!jacking_pressure(c)) return std::nullopt;
  // A pump that holds the normal stress itself has not passed it.
  constexpr double margin = 1e-6;
  return relative_excess(overpressure, jacking_threshold(c), 0, 1e-4 * c.entry_pressure()) - margin;
}

}  // namespace groutflow::control
