#include "solver/planar/geometric_multigrid.hpp"

#include <algorithm>

#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The cells of even column and row, by half of those numbers.
Window halved(const Window& fine) {
  const int x = (fine.x + 1) / 2;
  const int y = (fine.y + 1) / 2;
  return {x, y, (fine.x + fine.width + 1) / 2 - x, (fine.y + fine.height + 1) / 2 - y};
}

/// The next coarser level. It has one block if every rank is to hold all of it: if it is small, or
/// if a rank with fine cells would get no coarse one.
Partition halved(const Partition& fine) {
  Partition coarse{halved(fine.extent), {}};
  bool shared = coarse.extent.cells() > tuning::least_shared_level;
  for (const Window& block : fine.blocks) {
    coarse.blocks.push_back(halved(block));
    shared = shared && (block.cells() == 0 || coarse.blocks.back().cells() > 0);
  }
  if (!shared) coarse.blocks = {coarse.extent};
  return coarse;
}

/// Adds up what the ranks of the `fine` grid have put into a field of the `coarse` one.
void add_over_ranks(const Grid& fine, const Grid& coarse, Field& field) {
  if (coarse.ranks().size() < fine.ranks().size()) return fine.ranks().sum(field);
  coarse.accumulate(field);
}

/// Calls `use` with each of the cells' equations, and whether its column and its row are odd. Those
/// are constants, so that the compiler drops the weights that are zero.
template <class Rows, class Use>
void for_parities(const Grid& grid, Rows& rows, const Use& use) {
  using Even = std::integral_constant<int, 0>;
  using Odd = std::integral_constant<int, 1>;
  int row = grid.row(0);
  std::size_t first = 0;  // of that row
  for (auto& one : rows) {
    for (; one.cell >= first + grid.stride(); first += grid.stride()) ++row;
    const int column = grid.owned().x - 1 + static_cast<int>(one.cell - first);
    if (row % 2 == 0) {
      column % 2 == 0 ? use(one, column, row, Even(), Even())
                      : use(one, column, row, Odd(), Even());
    } else {
      column % 2 == 0 ? use(one, column, row, Even(), Odd()) : use(one, column, row, Odd(), Odd());
    }
  }
}

/// A row of the matrix times the interpolation, for the 3 by 3 coarse cells round its parent.
template <int OddColumn, int OddRow>
Stencil times_interpolation(const Grid& grid, const std::array<Field, 4>& weights, std::size_t k,
                            const Stencil& stencil) {
  Stencil product{};
#pragma GCC unroll 9
  for (std::size_t at = 0; at < 9; ++at) {
    // The neighbour's column and row, from the coarse cell to the south-west of the parent.
    const std::size_t column = at % 3 + 1 + OddColumn;
    const std::size_t row = at / 3 + 1 + OddRow;
    for (std::size_t north = 0; north <= row % 2; ++north) {
      for (std::size_t east = 0; east <= column % 2; ++east)
        product[(row / 2 + north) * 3 + column / 2 + east] +=
            stencil[at] * weights[2 * north + east][grid.around(k, at)];
    }
  }
  return product;
}

/// The weights of the two coarse cells on either side of a cell, from its stencil summed across
/// that line. A side whose coarse cell is dry goes with the cell itself.
std::array<double, 2> weights_on_line(std::array<double, 3> sums, std::array<double, 2> wet) {
  const double own = sums[1] + (1 - wet[0]) * sums[0] + (1 - wet[1]) * sums[2];
  if (!(own > 0)) return {};
  return {std::clamp(-wet[0] * sums[0] / own, 0.0, 1.0),
          std::clamp(-wet[1] * sums[2] / own, 0.0, 1.0)};
}

/// The product of a stencil with the cells to the south and to the north of `at`.
inline double from_other_rows(const Stencil& s, const double* at, std::size_t stride) {
  const double* south = at - stride;
  const double* north = at + stride;
  return (s[0] * south[-1] + s[1] * south[0] + s[2] * south[1]) +
         (s[6] * north[-1] + s[7] * north[0] + s[8] * north[1]);
}

}  // namespace

bool GeometricMultigrid::suits(const Partition& partition) {
  if (partition.blocks.size() == 1) return true;
  Partition level = partition;
  while (level.blocks.size() > 1) level = halved(level);
  return level.extent.cells() <= tuning::greatest_copied_level;
}

void GeometricMultigrid::make_grids(const Grid& grid) {
  levels_ = {{grid}};
  for (Partition next = halved(grid.partition());
       next.extent.cells() > 0 && levels_.back().grid.extent().cells() > 1; next = halved(next))
    levels_.push_back(
        {{grid.shape(), next.blocks.size() > 1 ? grid.ranks() : Ranks::alone(), next}});
  for (Level& level : levels_) level.right = level.solution = level.grid.field();
}

void GeometricMultigrid::find_weights(Level& fine) {
  const Grid& grid = fine.grid;
  std::array<Field, 4>& weights = fine.weights;
  const auto exchange = [&](std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) grid.update_ghosts(weights[i]);
  };
  for (Field& field : weights) field.assign(grid.field_size(), 0);
  Field& parent = weights[0];
  for_parities(grid, fine.rows, [&](const Row& row, int, int, auto odd_column, auto odd_row) {
    if (odd_column + odd_row == 0) parent[row.cell] = 1;
  });
  exchange(1);
  for_parities(grid, fine.rows, [&](const Row& row, int, int, auto odd_column, auto odd_row) {
    if (odd_column + odd_row != 1) return;
    std::array<double, 3> sums{};
    for (std::size_t at = 0; at < 9; ++at) sums[odd_column ? at % 3 : at / 3] += row.stencil[at];
    const std::size_t k = row.cell;
    const std::size_t step = odd_column ? 1 : grid.stride();
    const auto [before, after] = weights_on_line(sums, {parent[k - step], parent[k + step]});
    parent[k] = before;
    weights[odd_column ? 1 : 2][k] = after;
  });
  exchange(3);
  // A cell amid four coarse ones meets its own equation.
  for_parities(grid, fine.rows, [&](const Row& row, int, int, auto odd_column, auto odd_row) {
    if (odd_column + odd_row != 2) return;
    const Stencil others = times_interpolation<1, 1>(grid, weights, row.cell, row.stencil);
    for (std::size_t corner = 0; corner < 4; ++corner)
      weights[corner][row.cell] = -others[place_in_stencil(0, corner)] * row.inverse;
  });
  exchange(4);
}

void GeometricMultigrid::coarsen(Level& fine, Level& coarse) {
  find_weights(fine);
  std::array<Field, 9> entries;
  entries.fill(coarse.grid.field());
  for_parities(fine.grid, fine.rows, [&](Row& row, int x, int y, auto odd_column, auto odd_row) {
    row.parent = static_cast<std::uint32_t>(coarse.grid.index(x / 2, y / 2));
    const Stencil product =
        times_interpolation<odd_column, odd_row>(fine.grid, fine.weights, row.cell, row.stencil);
#pragma GCC unroll 4
    for (std::size_t corner = 0; corner < 4; ++corner) {
      if (corner % 2 > odd_column || corner / 2 > odd_row) continue;
      const std::size_t shift = place_in_stencil(0, corner) - centre;
      const std::size_t k = coarse.grid.around(row.parent, centre + shift);
      const double weight = fine.weights[corner][row.cell];
#pragma GCC unroll 9
      for (std::size_t at = 0; at < 9; ++at) {
        if (at % 3 >= odd_column && at / 3 >= odd_row)
          entries[at - shift][k] += weight * product[at];
      }
    }
  });
  for (Field& field : entries) add_over_ranks(fine.grid, coarse.grid, field);
  coarse.rows.clear();
  coarse.grid.for_owned([&](std::size_t k) {
    if (!(entries[centre][k] > 0)) return;
    Row row{{}, 1 / entries[centre][k], static_cast<std::uint32_t>(k)};
    for (std::size_t at = 0; at < 9; ++at) row.stencil[at] = entries[at][k];
    coarse.rows.push_back(row);
  });
}

void GeometricMultigrid::set_up(const Grid& grid, const Numbering& numbering,
                                const std::vector<Stencil>& stencils) {
  if (levels_.empty() || levels_[0].grid.partition().blocks != grid.partition().blocks)
    make_grids(grid);
  std::vector<Row>& rows = levels_[0].rows;
  rows.clear();
  for (std::size_t i = 0; i < stencils.size(); ++i) {
    Row row{stencils[i], 0, static_cast<std::uint32_t>(numbering.cells()[i])};
    row.inverse = 1 / (row.stencil[centre] *= 1 + tuning::diagonal_margin);
    rows.push_back(row);
  }
  for (std::size_t i = 1; i < levels_.size(); ++i) coarsen(levels_[i - 1], levels_[i]);
}

void GeometricMultigrid::cycle(std::size_t level) {
  auto& [grid, rows, weights, right, solution] = levels_[level];
  const std::size_t stride = grid.stride();
  // A forward sweep from zero, the coarse-grid correction, and a backward sweep. Each rank sweeps
  // its own cells.
  std::ranges::fill(solution, 0);
  for (const auto& [s, inverse, k, parent] : rows) {
    const double* south = &solution[k - stride];
    const double rest = right[k] - (s[0] * south[-1] + s[1] * south[0] + s[2] * south[1]);
    solution[k] = inverse * rest - inverse * s[3] * solution[k - 1];
  }
  grid.update_ghosts(solution);

  if (level + 1 < levels_.size()) {
    Level& coarse = levels_[level + 1];
    const std::array<std::size_t, 4> corners{0, 1, coarse.grid.stride(), coarse.grid.stride() + 1};
    std::ranges::fill(coarse.right, 0);
    for (const auto& [s, inverse, k, parent] : rows) {
      const double* at = &solution[k];
      const double residual =
          right[k] - from_other_rows(s, at, stride) - (s[3] * at[-1] + s[4] * at[0] + s[5] * at[1]);
      for (std::size_t i = 0; i < 4; ++i)
        coarse.right[parent + corners[i]] += weights[i][k] * residual;
    }
    add_over_ranks(grid, coarse.grid, coarse.right);
    cycle(level + 1);
    coarse.grid.update_ghosts(coarse.solution);
    for (const Row& row : rows) {
      double correction = 0;
      for (std::size_t i = 0; i < 4; ++i)
        correction += weights[i][row.cell] * coarse.solution[row.parent + corners[i]];
      solution[row.cell] += correction;
    }
    grid.update_ghosts(solution);
  }

  for (std::size_t i = rows.size(); i-- > 0;) {
    const auto& [s, inverse, k, parent] = rows[i];
    double* at = &solution[k];
    const double rest = right[k] - from_other_rows(s, at, stride) - s[3] * at[-1];
    *at = inverse * rest - inverse * s[5] * at[1];
  }
}

void GeometricMultigrid::apply(std::span<const double> right, std::span<double> solution) {
  Level& finest = levels_[0];
  for (std::size_t i = 0; i < finest.rows.size(); ++i) finest.right[finest.rows[i].cell] = right[i];
  cycle(0);
  for (std::size_t i = 0; i < finest.rows.size(); ++i)
    solution[i] = finest.solution[finest.rows[i].cell];
}

}  // namespace groutflow::planar
