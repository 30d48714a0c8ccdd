#include "solver/planar/regridding.hpp"

#include <algorithm>

#include "solver/petsc/log.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

bool has_grout(const State& state, std::size_t k) {
  return state.volume[k] != 0 || state.full[k] > 0;
}

/// Calls `use` with the column and the row of each owned cell that holds grout.
template <class Use>
void for_wet_cells(const Grid& grid, const State& state, const Use& use) {
  const Window& block = grid.owned();
  for (int row = block.y; row < block.y + block.height; ++row) {
    for (int column = block.x; column < block.x + block.width; ++column) {
      if (has_grout(state, grid.index(column, row))) use(column, row);
    }
  }
}

struct Load {
  Window wet;            ///< the least that holds all the grout
  double imbalance = 1;  ///< the greatest load of a rank over the mean
};

Load load_of(const Grid& grid, const State& state) {
  std::array<double, 5> most{-infinity, -infinity, -infinity,
                             -infinity};  // east, west, north, south, load
  double& own = most[4] = tuning::dry_cell_weight * static_cast<double>(grid.owned().cells());
  for_wet_cells(grid, state, [&](double column, double row) {
    most = {std::max(most[0], column), std::max(most[1], -column), std::max(most[2], row),
            std::max(most[3], -row), own + 1};
  });
  std::array sum{own};
  grid.ranks().sum(sum);
  grid.ranks().greatest(most);
  Load load{{}, most[4] * grid.ranks().size() / sum[0]};
  if (most[0] > -infinity)
    load.wet = {static_cast<int>(-most[1]), static_cast<int>(-most[3]),
                static_cast<int>(most[0] + most[1]) + 1, static_cast<int>(most[2] + most[3]) + 1};
  return load;
}

/// The state, which lies on `from`, on the domain's grid.
State transferred(const State& state, const Grid& from, const Domain& domain) {
  const Grid& grid = domain.grid;
  const State dry = initial_state(domain);
  const Transfer transfer(from, grid);
  State moved = state;
  for (const auto& [name, field] : state_fields) {
    moved.*field = dry.*field;
    if (!(dry.*field).empty()) transfer.copy(state.*field, moved.*field);
  }
  // New cells are like the dry ones at the old edge, but for their own aperture.
  for (std::size_t k = 0; k < dry.available_area.size(); ++k) {
    if (!from.extent().contains(grid.column(k), grid.row(k)))
      moved.available_area[k] = dry.available_area[k];
  }
  return moved;
}

}  // namespace

Window first_extent(const Case& c) {
  const Plane& plane = c.plane.value();
  const PlaneGrid& shape = plane.grid;
  // Elastic walls may part far ahead of the grout, and within one step.
  if (c.fracture.non_local() && !c.cracks()) return shape.whole();
  Window extent;
  for (const Hole& hole : plane.holes)
    extent = extent.joined(shape.window_round(
        hole.x, hole.y, c.borehole.radius + 2 * tuning::dry_margin * shape.cell));
  const Hole& first = plane.holes.front();
  for (const double radius : c.output.probes)
    extent = extent.joined(shape.window_round(first.x + radius, first.y, 2 * shape.cell));
  return extent;
}

void regrid(Domain& domain, State& state, Partition partition) {
  const LogScope logged(LogEvent::planar_regrid);
  const Grid before = domain.grid;
  domain.move_to(std::move(partition));
  state = transferred(state, before, domain);
}

bool LoadBalancer::update(Domain& domain, State& state) {
  const Grid& grid = domain.grid;
  const Load load = load_of(grid, state);
  const auto with_margin = [&](int cells) {
    return grid.extent().joined(load.wet.grown(cells).within(grid.shape().whole()));
  };
  const bool cramped = with_margin(tuning::dry_margin) != grid.extent();
  if (!cramped && load.imbalance <= reached_ * (1 + tuning::greatest_imbalance)) return false;
  const int room =
      static_cast<int>(tuning::grid_growth * std::max(load.wet.width, load.wet.height));
  const Window extent = cramped
                            ? with_margin(tuning::dry_margin + std::max(room, tuning::dry_margin))
                            : grid.extent();
  std::vector<CellIndex> wet;
  for_wet_cells(grid, state, [&wet](int column, int row) { wet.push_back({column, row}); });
  regrid(domain, state, balanced_partition(extent, grid.ranks(), wet, tuning::dry_cell_weight));
  reached_ = load_of(domain.grid, state).imbalance;
  return true;
}

}  // namespace groutflow::planar
