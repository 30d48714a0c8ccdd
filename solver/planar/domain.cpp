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

/// The mean over each cell of the layers' normal stress, less that of the ground.
Field stress_of_layers(const Case& c, const Grid& grid) {
  const double cell = grid.shape().cell;
  Field added = grid.field();
  for (const Layer& layer : c.plane.value().layers) {
    grid.for_owned([&](std::size_t k) {
      const double place = layer.axis == 0 ? grid.x(k) : grid.y(k);
      const double overlap =
          std::min(place + cell / 2, layer.to) - std::max(place - cell / 2, layer.from);
      added[k] += std::max(overlap, 0.0) / cell *
                  (layer.normal_stress - c.ground.normal_stress.value_or(0));
    });
  }
  grid.update_ghosts(added);
  return added;
}

}  // namespace

Domain::Domain(const Case& c, const Ranks& ranks, std::optional<Window> extent)
    : definition(c),
      plane(c.plane.value()),
      whole(plane.grid, ranks),
      grid(extent ? Grid(plane.grid, ranks, balanced_partition(*extent, ranks)) : whole),
      wall_law(local_aperture<0>(c, c.borehole.radius)) {
  wall_law.initial = 0;
  stop_penetration = groutflow::stop_penetration(c);
  if (plane.apertures)
    whole_aperture =
        whole.with_ghosts(whole.owned().cells() > 0 ? plane.apertures(whole.owned()) : Field());
  const double fall = gravity * std::sin(plane.dip);
  entry_gradient = {c.ground.water_density * fall + plane.water_gradient[0],
                    plane.water_gradient[1]};
  body_force = {c.grout.density * fall - entry_gradient[0], -entry_gradient[1]};
  lay_out_joint();
  for (std::size_t index = 0; index < plane.holes.size(); ++index) add_well(index);
}

void Domain::lay_out_joint() {
  if (plane.apertures) {
    aperture = grid.field();
    Transfer(whole, grid).copy(whole_aperture, aperture);
  } else {
    aperture = grid.with_ghosts(std::vector(grid.owned().cells(), definition.fracture.aperture));
  }
  for (const std::size_t axis : {0U, 1U}) {
    const std::size_t next = axis == 0 ? 1 : grid.stride();
    edge_aperture.at(axis) = grid.field();
    for (std::size_t k = 0; k + next < aperture.size(); ++k)
      edge_aperture.at(axis)[k] =
          between_cells(aperture[k], aperture[k + next], plane.correlation_length.has_value());
  }
  if (!plane.layers.empty()) added_stress = stress_of_layers(definition, grid);
}

void Domain::move_to(Partition partition) {
  grid = Grid(plane.grid, grid.ranks(), std::move(partition));
  lay_out_joint();
  ring.clear();
  ring_paths.clear();
  sources.clear();
  for (std::size_t index = 0; index < wells.size(); ++index) {
    if (cracks()) {
      add_sources(wells[index], index);
    } else {
      add_ring(wells[index], index);
    }
  }
}

LocalAperture<0> Domain::walls_under(double added, double compliance) const {
  if (added == 0 || definition.splits() || !local_walls()) return walls(compliance);
  const auto in_layer = [&](const auto& law) {
    return law.local_aperture(0, definition.opening_threshold() + added,
                              Dual<0>(definition.borehole.radius));
  };
  LocalAperture<0> law = std::visit(in_layer, definition.fracture.walls);
  law.compliance = law.compliance.value * compliance / wall_law.compliance.value;
  return law;
}

double Domain::least_aperture() const {
  return std::max(definition.grout.minimum_aperture,
                  tuning::contact * definition.fracture.aperture);
}

bool Domain::admits(std::size_t k) const {
  return grid.extent().contains(grid.column(k), grid.row(k)) && aperture[k] >= least_aperture();
}

double Domain::distance(const Well& well, std::size_t k) const {
  return std::hypot(grid.x(k) - well.hole.x, grid.y(k) - well.hole.y);
}

double Domain::mean_distance(const Well& well, std::size_t k) const {
  constexpr double in_own_cell = 0.346;  // a square's geometric mean distance from its centre
  return std::max(distance(well, k), in_own_cell * plane.grid.cell);
}

bool Domain::in_zone(const Well& well, std::size_t k) const {
  return distance(well, k) < zone_radius();
}

double Domain::share_in_hole(const Well& well, std::size_t k) const {
  constexpr int points = 16;
  const double cell = plane.grid.cell;
  int inside = 0;
  for (int j = 0; j < points; ++j) {
    for (int i = 0; i < points; ++i) {
      const double x = grid.x(k) + cell * ((i + 0.5) / points - 0.5) - well.hole.x;
      const double y = grid.y(k) + cell * ((j + 0.5) / points - 0.5) - well.hole.y;
      inside += std::hypot(x, y) < definition.borehole.radius ? 1 : 0;
    }
  }
  return 1.0 * inside / (points * points);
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
      const std::size_t k = grid.around(from.cell, place);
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
  well.breakdown_pressure =
      well.entry_pressure + (definition.breakdown_pressure() - definition.entry_pressure());
  well.stops = hole.stop.value_or(definition.stop);
  if (!hole.stop) well.stops.time.reset();
  well.planned_end = control::planned_end(well.stops, well.periods, well.breakdown_pressure);
  if (!cracks()) add_ring(well, index);
  well.radial_start =
      RadialStart::of_hole(definition, index, std::hypot(body_force[0], body_force[1]),
                           well.obstructed ? 0 : well.aperture);
  if (cracks()) add_sources(well, index);
  wells.push_back(std::move(well));
}

// The wall is shared among the cells by bilinear weights.
void Domain::add_sources(Well& well, std::size_t index) {
  constexpr int points = 256;
  const double cell = plane.grid.cell;
  const double hole_radius = definition.borehole.radius;
  std::vector<double> own;  // x, y and the share of each
  grid.for_owned_near({well.hole.x, well.hole.y}, hole_radius + cell, [&](std::size_t k) {
    double share = 0;
    for (int point = 0; point < points; ++point) {
      const double angle = 2 * pi * (point + 0.5) / points;
      const double x = (well.hole.x + hole_radius * std::cos(angle) - grid.x(k)) / cell;
      const double y = (well.hole.y + hole_radius * std::sin(angle) - grid.y(k)) / cell;
      share += std::max(1 - std::abs(x), 0.0) * std::max(1 - std::abs(y), 0.0) / points;
    }
    if (share == 0) return;
    sources.push_back({k, index, share});
    own.insert(own.end(), {grid.x(k), grid.y(k), share});
  });
  // On the grid, a point source has the pressure of radial flow at these distances, in cells: in
  // its own cell (Peaceman), and in the next. Further off it is that of the true distance.
  constexpr double in_own_cell = 0.1985;
  constexpr double in_next_cell = 0.9549;
  const std::vector<double> all = grid.ranks().gathered(own);
  double logarithm = 0;
  for (std::size_t i = 0; i < all.size(); i += 3) {
    for (std::size_t j = 0; j < all.size(); j += 3) {
      const double apart = std::hypot(all[i] - all[j], all[i + 1] - all[j + 1]) / cell;
      logarithm += all[i + 2] * all[j + 2] *
                   std::log(i == j ? in_own_cell : (apart < 1.1 ? in_next_cell : apart));
    }
  }
  well.equivalent_radius = cell * std::exp(logarithm);
  well.area = ring_area(hole_radius, tuning::seed_cells * cell);
}

void Domain::add_ring(Well& well, std::size_t index) {
  const Hole& hole = well.hole;
  const double cell = plane.grid.cell;
  const double hole_radius = definition.borehole.radius;
  const ZoneApertures joint(grid, aperture, {hole.x, hole.y}, zone_radius() + cell,
                            plane.correlation_length.has_value(), least_aperture());
  // Cells of the zone, the open angle, shut cells of the zone, and the ring's distance by angle.
  std::array<double, 4> sums{};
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
    sums[3] += angle * std::hypot(x, y);
    if (plane.apertures) add_ring_paths(well, ring.back(), joint);
  });
  grid.ranks().sum(sums);
  well.area = sums[0] * cell * cell;
  well.angle = sums[1];
  well.ring_distance = sums[1] > 0 ? sums[3] / sums[1] : 0;
  well.obstructed = sums[2] > 0 || well.angle < 2 * pi * (1 - 1e-9);
  well.aperture = joint.on_arc(hole_radius, 0, 2 * pi);
}

}  // namespace groutflow::planar
