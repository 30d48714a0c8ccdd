#pragma once

#include <span>
#include <vector>

#include "solver/planar/linear_system.hpp"

namespace groutflow::planar {

/// Multigrid on every other row and column of the cells, with Dendy's operator-dependent
/// interpolation, Galerkin coarse matrices and Gauss-Seidel smoothing ("black box multigrid").
///
/// The wet cells change in every step, so every step needs new coarse matrices. Algebraic multigrid
/// spends more time on those than on its solves, and PETSc's geometric multigrid forms them by
/// general sparse products. From the stencils they cost about one cycle.
class GeometricMultigrid {
 public:
  /// Whether the ranks can coarsen their blocks until the rest is small enough for each to hold.
  static bool suits(const Partition& partition);

  /// Collective. `stencils` are those of the numbering's cells.
  void set_up(const Grid& grid, const Numbering& numbering, const std::vector<Stencil>& stencils);

  /// Collective. One V-cycle from zero, which is symmetric if the matrix is.
  void apply(std::span<const double> right, std::span<double> solution);

 private:
  /// The equation of an owned cell.
  struct Row {
    Stencil stencil;
    double inverse;          ///< of its diagonal
    std::uint32_t cell;      ///< its index in a Field
    std::uint32_t parent{};  ///< that of the coarse cell at it, or else to its south-west
  };

  struct Level {
    Grid grid;
    std::vector<Row> rows{};
    /// Of the parent and the coarse cells to its east, north and north-east, in a cell's value.
    std::array<Field, 4> weights{};
    Field right{};
    Field solution{};
  };

  void make_grids(const Grid& grid);
  void cycle(std::size_t level);
  static void find_weights(Level& fine);
  static void coarsen(Level& fine, Level& coarse);

  std::vector<Level> levels_;  ///< from the finest
};

}  // namespace groutflow::planar
