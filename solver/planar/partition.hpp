#pragma once

#include <span>
#include <vector>

#include "models/plane.hpp"
#include "solver/petsc/ranks.hpp"

namespace groutflow::planar {

/// How the ranks share a part of the plane: it is cut into strips of whole rows, and each strip
/// into blocks at its own columns (a jagged partition). A block may be empty.
struct Partition {
  Window extent;
  std::vector<Window> blocks;  ///< by rank

  /// The rank of a cell of the extent. `likely` is tried first.
  [[nodiscard]] int owner(int column, int row, int likely = 0) const;
};

struct CellIndex {
  int column = 0;
  int row = 0;
};

/// Collective. Gives each rank about as much work. A cell costs `dry_weight`, and one more if it is
/// among the `wet` ones that any rank lists.
Partition balanced_partition(const Window& extent, const Ranks& ranks,
                             std::span<const CellIndex> wet = {}, double dry_weight = 1);

}  // namespace groutflow::planar
