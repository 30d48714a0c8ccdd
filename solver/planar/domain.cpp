#include "solver/planar/domain.hpp"

#include <algorithm>
#include <cmath>

#include "models/asymptotics.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The aperture on the edge between two cells. A map's cells are uniform, so their resistances add
/// in series. A random field is smooth in its logarithm, so the edge takes the geometric mean.
double between_cells(double first, double second, bool smooth) {
  if (first == second || first <= 0 || second <= 0) return std::min(first, second);
  if (smooth) return std::sqrt(first * second);
  return std::cbrt(2 / (1 / (first * first * first) + 1 / (second * second * second)));
}

}  // namespace

Domain::Domain(const Case& c, const Ranks& ranks)
    : definition(c),
      plane(c.plane.value()),
      grid(plane.grid, ranks),
      wall_law(local_aperture<0>(c, c.borehole.radius)) {
  wall_law.initial = 0;
  stop_penetration = groutflow::stop_penetration(c);
  aperture = grid.with_ghosts(plane.apertures
                                  ? plane.apertures(grid.owned())
                                  : std::vector<double>(grid.owned().cells(), c.fracture.aperture));
  for (const std::size_t axis : {0U, 1U}) {
    const std::size_t next = axis == 0 ? 1 : grid.stride();
    edge_aperture.at(axis) = grid.field();
    for (std::size_t k = 0; k + next < aperture.size(); ++k)
      edge_aperture.at(axis)[k] =
          between_cells(aperture[k], aperture[k + next], plane.correlation_length.has_value());
  }
  const double fall = gravity * std::sin(plane.dip);
  entry_gradient = {c.ground.water_density * fall + plane.water_gradient[0],
                    plane.water_gradient[1]};
  body_force = {c.grout.density * fall - entry_gradient[0], -entry_gradient[1]};
  for (std::size_t index = 0; index < plane.holes.size(); ++index) add_well(index);
}

double Domain::least_aperture() const {
  return std::max(definition.grout.minimum_aperture,
                  tuning::contact * definition.fracture.aperture);
}

bool Domain::admits(std::size_t k) const {
  const int column = grid.column(k);
  const int row = grid.row(k);
  const bool inside =
      column >= 0 && column < plane.grid.columns && row >= 0 && row < plane.grid.rows;
  return inside && aperture[k] >= least_aperture();
}

double Domain::distance(const Well& well, std::size_t k) const {
  return std::hypot(grid.x(k) - well.hole.x, grid.y(k) - well.hole.y);
}

bool Domain::in_zone(const Well& well, std::size_t k) const {
  return distance(well, k) < zone_radius();
}

// A pressure that varies as cos(angle) round a zone drives a flow through it in proportion to
// coth(L), where L is the logarithm of the zone's radius over the hole's. The radial sectors carry
// only 1 / L. These paths carry the rest; without them an uneven joint takes too little grout.
void Domain::add_ring_paths(const Well& well, const RingCell& from, const ZoneApertures& joint) {
  const double cell = plane.grid.cell;
  const double x = grid.x(from.cell) - well.hole.x;
  const double y = grid.y(from.cell) - well.hole.y;
  const double span = std::log(zone_radius() / definition.borehole.radius);
  for (const double turn : {-1.0, 1.0}) {
    RingPath path{from.cell, 0, 0, from.hole};
    double nearest = infinity;
    for (std::size_t place = 0; place < 9; ++place) {
      const std::size_t k = from.cell + place / 3 * grid.stride() + place % 3 - grid.stride() - 1;
      const double to_x = grid.x(k) - well.hole.x;
      const double to_y = grid.y(k) - well.hole.y;
      const double inner = std::min(std::hypot(std::abs(to_x) - cell, to_y),
                                    std::hypot(to_x, std::abs(to_y) - cell));
      const double angle = turn * std::atan2(x * to_y - y * to_x, x * to_x + y * to_y);
      if (k == from.cell || in_zone(well, k) || inner >= zone_radius() || angle <= 0 ||
          angle >= nearest)
        continue;
      nearest = angle;
      path.next = k;
      path.place = place;
    }
    if (nearest == infinity) continue;
    path.shape_factor = (1 / std::tanh(span) - 1 / span) / nearest;
    // That flow is centred a quarter of the way in, in the logarithm of the radius.
    path.aperture = joint.on_arc(zone_radius() * std::exp(-span / 4),
                                 std::atan2(y, x) + turn * nearest / 2, nearest);
    ring_paths.push_back(path);
  }
}

void Domain::add_well(std::size_t index) {
  const Hole& hole = plane.holes[index];
  Well well{hole, pump_periods(hole.injection.value_or(definition.injection)),
            entry_pressure(hole.x, hole.y)};
  well.stops = hole.stop.value_or(definition.stop);
  if (!hole.stop) well.stops.time.reset();
  well.planned_end = control::planned_end(well.stops, well.periods, well.entry_pressure);
  const double cell = plane.grid.cell;
  const double hole_radius = definition.borehole.radius;
  const ZoneApertures joint(grid, aperture, {hole.x, hole.y}, zone_radius() + cell,
                            plane.correlation_length.has_value(), least_aperture());
  std::array<double, 3> sums{};  // cells of the zone, the open angle, and shut cells of the zone
  grid.for_owned_near({hole.x, hole.y}, zone_radius() + cell, [&](std::size_t k) {
    if (in_zone(well, k)) {
      sums[0] += 1;
      sums[2] += admits(k) ? 0 : 1;
      return;
    }
    // Radial flow through a face goes with the angle that the face spans.
    const double x = grid.x(k) - hole.x;
    const double y = grid.y(k) - hole.y;
    double angle = 0;
    for (std::size_t side = 0; side < 4 && admits(k); ++side) {
      if (!in_zone(well, grid.neighbours(k).at(side))) continue;
      const double across = std::abs(side < 2 ? x : y) - cell / 2;
      const double along = side < 2 ? y : x;
      angle += std::atan2(along + cell / 2, across) - std::atan2(along - cell / 2, across);
    }
    if (angle == 0) return;
    const SectorApertures way = joint.sector(hole_radius, {x, y}, angle);
    if (way.blocked() && !definition.splits()) return;
    ring.push_back({k, index, angle, std::hypot(x, y), way});
    sums[1] += angle;
    if (plane.apertures) add_ring_paths(well, ring.back(), joint);
  });
  grid.ranks().sum(sums);
  well.area = sums[0] * cell * cell;
  well.angle = sums[1];
  well.obstructed = sums[2] > 0 || well.angle < 2 * pi * (1 - 1e-9);
  well.aperture = joint.on_arc(hole_radius, 0, 2 * pi);
  well.radial_start =
      RadialStart::of_hole(definition, index, std::hypot(body_force[0], body_force[1]));
  wells.push_back(std::move(well));
}

}  // namespace groutflow::planar
