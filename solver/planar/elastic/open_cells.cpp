#include "solver/planar/elastic/open_cells.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

/// The body that has opened an elastic joint's cell: its own, or else that of the nearest hole.
std::size_t body_opening(const Domain& domain, const BodyLabels& labels, std::size_t k) {
  std::pair<double, std::size_t> nearest{infinity, labels.of_cell[k]};
  for (std::size_t hole = 0; hole < labels.of_hole.size() && labels.of_cell[k] == no_body; ++hole) {
    if (labels.of_hole[hole] != no_body)
      nearest = std::min(nearest, {domain.distance(domain.wells[hole], k), labels.of_hole[hole]});
  }
  return nearest.second;
}

}  // namespace

std::vector<OpenedCell> measure_elastic_joint(const Domain& domain, const State& state,
                                              const BodyLabels& labels, Sample& sample) {
  const Grid& grid = domain.grid;
  const double cell_area = std::pow(grid.shape().cell, 2);
  std::vector<OpenedCell> cells;
  // The open area of each body. Then the volume that is stored, and that of whole cells.
  std::vector<double> sums(labels.count + 2);
  grid.for_owned([&](std::size_t k) {
    if (state.opening[k] <= 0) return;
    cells.push_back({grid.column(k), grid.row(k), cell_area * state.opening[k]});
    sums.at(body_opening(domain, labels, k)) += cell_area;
    sums[labels.count] += state.available_area[k] * state.opening[k];
    sums[labels.count + 1] += cells.back().volume;
  });
  grid.ranks().sum(sums);
  sample.ground.opened_volume = sums[labels.count];
  for (OpenedCell& cell : cells) cell.volume *= sums[labels.count] / sums[labels.count + 1];
  // Cells of even opening act as an opening whose edge lies a quarter of a cell beyond them.
  std::vector<double> radii(labels.count);
  for (std::size_t body = 0; body < labels.count; ++body)
    radii[body] = sums[body] > 0 ? std::sqrt(sums[body] / pi) + grid.shape().cell / 4 : 0;
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    if (state.holes[hole].radial() && state.holes[hole].volume > 0)
      radii[labels.of_hole[hole]] = radial_spread(domain, state, hole).jacked_radius;
  }
  for (const double radius : radii) sample.jacked_radius = std::max(sample.jacked_radius, radius);
  return cells;
}

}  // namespace groutflow::planar
