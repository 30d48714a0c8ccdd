#include "solver/planar/medium.hpp"

#include <algorithm>
#include <cmath>

#include "models/water_test.hpp"

namespace groutflow::planar {
namespace {

/// Apertures under this share of the typical one are contacts. They would pass a billionth as much.
constexpr double contact = 1e-3;

/// Of two stretches in turn, where the first has that share of the length.
double in_series(double first, double second, double share) {
  if (first == second || first <= 0 || second <= 0) return std::min(first, second);
  return std::cbrt(1 /
                   (share / (first * first * first) + (1 - share) / (second * second * second)));
}

}  // namespace

const PumpPeriod& Well::period(double own_time) const {
  return *std::upper_bound(
      periods.begin(), periods.end() - 1, own_time,
      [](double time, const PumpPeriod& one) { return time < one.end * (1 - 1e-12); });
}

Medium::Medium(const Case& c, const Ranks& ranks)
    : definition(c), plane(c.plane.value()), grid(plane.grid, ranks) {
  aperture = grid.with_border(plane.apertures
                                  ? plane.apertures(grid.owned())
                                  : std::vector<double>(grid.owned().cells(), c.fracture.aperture));
  for (const std::size_t axis : {0U, 1U}) {
    const std::size_t next = axis == 0 ? 1 : grid.stride();
    edge_aperture.at(axis) = grid.field();
    for (std::size_t k = 0; k + next < aperture.size(); ++k)
      edge_aperture.at(axis)[k] = in_series(aperture[k], aperture[k + next], 0.5);
  }
  const double fall = gravity * std::sin(plane.dip);
  entry_gradient = {c.ground.water_density * fall + plane.water_gradient[0],
                    plane.water_gradient[1]};
  weight = {c.grout.density * fall - entry_gradient[0], -entry_gradient[1]};
  for (const Hole& hole : plane.holes) add_well(hole);
}

bool Medium::admits(std::size_t k) const {
  const int column = grid.column(k);
  const int row = grid.row(k);
  const bool inside =
      column >= 0 && column < plane.grid.columns && row >= 0 && row < plane.grid.rows;
  return inside && aperture[k] >= std::max(definition.grout.minimum_aperture,
                                           contact * definition.fracture.aperture);
}

bool Medium::in_zone(const Well& well, std::size_t k) const {
  return std::hypot(grid.x(k) - well.hole.x, grid.y(k) - well.hole.y) <
         plane.grid.well_zone(definition.borehole.radius);
}

void Medium::add_well(const Hole& hole) {
  Well well{hole, pump_periods(hole.injection.value_or(definition.injection)),
            entry_pressure(hole.x, hole.y)};
  const double cell = plane.grid.cell;
  const double reach = plane.grid.well_zone(definition.borehole.radius) + 2 * cell;
  const std::size_t first = ring.size();
  std::array<double, 3> sums{};  // cells of the zone, their apertures, and the open angle
  grid.for_owned([&](std::size_t k) {
    const double x = grid.x(k) - hole.x;
    const double y = grid.y(k) - hole.y;
    if (std::abs(x) > reach || std::abs(y) > reach) return;
    if (in_zone(well, k)) {
      sums[0] += 1;
      sums[1] += aperture[k];
      return;
    }
    // Radial flow through a face goes with the angle that the face spans.
    double angle = 0;
    for (std::size_t side = 0; side < 4 && admits(k); ++side) {
      if (!in_zone(well, grid.neighbours(k).at(side))) continue;
      const double across = std::abs(side < 2 ? x : y) - cell / 2;
      const double along = side < 2 ? y : x;
      angle += std::atan2(along + cell / 2, across) - std::atan2(along - cell / 2, across);
    }
    if (angle > 0) ring.push_back({k, wells.size(), angle, std::hypot(x, y), aperture[k]});
    sums[2] += angle;
  });
  grid.ranks().sum(sums);
  well.area = sums[0] * cell * cell;
  well.aperture = sums[1] / sums[0];
  well.angle = well.aperture >= std::max(definition.grout.minimum_aperture,
                                         contact * definition.fracture.aperture)
                   ? sums[2]
                   : 0;
  const double wall = definition.borehole.radius;
  for (std::size_t i = first; i < ring.size(); ++i) {
    const double share = std::log(std::max(ring[i].distance - cell / 2, wall) / wall) /
                         std::log(ring[i].distance / wall);
    ring[i].aperture = in_series(well.aperture, ring[i].aperture, share);
  }
  wells.push_back(std::move(well));
}

}  // namespace groutflow::planar
