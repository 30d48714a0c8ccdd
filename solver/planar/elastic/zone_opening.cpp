#include "solver/planar/elastic/zone_opening.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/bodies.hpp"

namespace groutflow::planar {

std::vector<double> mean_zone_openings(const Domain& domain, const State& state,
                                       const Field& opening) {
  const double cell = domain.plane.grid.cell;
  std::vector<double> means(state.holes.size());
  for (std::size_t hole = 0; hole < means.size(); ++hole) {
    if (!state.holes[hole].activated()) continue;
    for (const std::size_t k : zone_cells(domain, hole))
      means[hole] += opening[k] * cell * cell / domain.wells[hole].area;
  }
  domain.grid.ranks().sum(means);
  return means;
}

double ZoneOpening::at(double radius) const {
  return std::lerp(at_hole, on_ring, std::min(std::pow(radius / ring_distance, 2), 1.0));
}

std::vector<ZoneOpening> zone_openings(const Domain& domain, const State& state) {
  std::vector<ZoneOpening> zones(state.holes.size());
  if (!domain.elastic_joint()) return zones;
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  std::vector<double> at_holes(zones.size());
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Hole& hole = domain.wells[i].hole;
    grid.for_owned_near({hole.x, hole.y}, cell, [&](std::size_t k) {
      at_holes[i] += state.opening[k] * std::max(1 - std::abs(grid.x(k) - hole.x) / cell, 0.0) *
                     std::max(1 - std::abs(grid.y(k) - hole.y) / cell, 0.0);
    });
  }
  grid.ranks().sum(at_holes);
  const std::vector<double> means = mean_zone_openings(domain, state, state.opening);
  const std::vector<double> on_rings =
      ring_means(domain, [&state](const RingCell& ring) { return state.opening[ring.cell]; });
  for (std::size_t i = 0; i < zones.size(); ++i)
    zones[i] = {means[i], at_holes[i], on_rings[i], std::max(domain.wells[i].ring_distance, cell)};
  return zones;
}

}  // namespace groutflow::planar
