#pragma once

#include <array>
#include <memory>
#include <vector>

#include "models/plane.hpp"
#include "numerics/roots.hpp"
#include "solver/planar/partition.hpp"

namespace groutflow::planar {

/// A value for each cell that this rank owns, and for one layer of ghost cells round them.
using Field = std::vector<double>;

/// A value on the east and on the north edge of each cell. Flows count towards the east and north.
using EdgeFields = std::array<Field, 2>;

struct CellLinks;

/// This rank's block of a part of the plane. Ghost cells beyond that part belong to no rank.
class Grid {
 public:
  /// Collective. The whole plane, in equal blocks.
  Grid(const PlaneGrid& shape, const Ranks& ranks);
  Grid(const PlaneGrid& shape, const Ranks& ranks, Partition partition);

  [[nodiscard]] const Partition& partition() const { return partition_; }
  /// The cells of all ranks.
  [[nodiscard]] const Window& extent() const { return partition_.extent; }
  [[nodiscard]] const PlaneGrid& shape() const { return shape_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Window& owned() const { return owned_; }
  [[nodiscard]] std::size_t stride() const { return static_cast<std::size_t>(owned_.width) + 2; }
  [[nodiscard]] std::size_t field_size() const {
    return stride() * (static_cast<std::size_t>(owned_.height) + 2);
  }
  [[nodiscard]] Field field(double value = 0) const {
    Field values(field_size(), value);
    return values;
  }

  [[nodiscard]] int column(std::size_t k) const {
    return owned_.x - 1 + static_cast<int>(k % stride());
  }
  [[nodiscard]] int row(std::size_t k) const {
    return owned_.y - 1 + static_cast<int>(k / stride());
  }
  [[nodiscard]] std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(row - owned_.y + 1) * stride() +
           static_cast<std::size_t>(column - owned_.x + 1);
  }
  [[nodiscard]] double x(std::size_t k) const { return shape_.x(column(k)); }
  [[nodiscard]] double y(std::size_t k) const { return shape_.y(row(k)); }

  /// East, west, north and south.
  [[nodiscard]] std::array<std::size_t, 4> neighbours(std::size_t k) const {
    return {k + 1, k - 1, k + stride(), k - stride()};
  }
  static constexpr std::array<std::array<double, 2>, 4> directions{
      {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

  /// One of the 3 by 3 cells round a cell. Their places go by rows.
  [[nodiscard]] std::size_t around(std::size_t k, std::size_t place) const {
    return k + place / 3 * stride() + place % 3 - stride() - 1;
  }
  /// From the middle of those cells to a place, in cells.
  static Point way_to(std::size_t place) {
    const std::size_t row = place / 3;
    return {static_cast<double>(place % 3) - 1, static_cast<double>(row) - 1};
  }

  /// Calls `use` with the index of each owned cell, by rows.
  template <class Use>
  void for_owned(const Use& use) const {
    for (std::size_t row = 1; row <= static_cast<std::size_t>(owned_.height); ++row) {
      for (std::size_t k = row * stride() + 1; k < (row + 1) * stride() - 1; ++k) use(k);
    }
  }

  /// The same for those in the square of PlaneGrid::window_round().
  template <class Use>
  void for_owned_near(Point point, double reach, const Use& use) const {
    const Window near = shape_.window_round(point.x, point.y, reach);
    const int end_column = std::min(near.x + near.width, owned_.x + owned_.width);
    const int end_row = std::min(near.y + near.height, owned_.y + owned_.height);
    for (int j = std::max(near.y, owned_.y); j < end_row; ++j) {
      for (int i = std::max(near.x, owned_.x); i < end_column; ++i) use(index(i, j));
    }
  }

  [[nodiscard]] std::vector<double> owned_part(const Field& field) const;
  /// Collective.
  [[nodiscard]] Field with_ghosts(const std::vector<double>& owned_values) const;

  /// Collective: copies the other ranks' values into the ghost cells.
  void update_ghosts(Field& field) const;
  /// Collective: adds the ghost cells' values to their owners', and then updates the ghost cells.
  void accumulate(Field& field) const;

 private:
  PlaneGrid shape_;
  Ranks ranks_;
  Partition partition_;
  Window owned_;
  std::shared_ptr<CellLinks> ghosts_;  ///< null on one rank
};

/// Copies fields from one grid to another. A cell beyond the first grid gets the value of the
/// nearest one in it. Collective.
class Transfer {
 public:
  Transfer(const Grid& from, const Grid& to);

  /// Fills the owned cells of `to`, and updates its ghost cells.
  void copy(const Field& from, Field& to) const;

 private:
  const Grid& to_;
  std::shared_ptr<CellLinks> links_;
};

/// What leaves an owned cell to the east, west, north and south.
inline std::array<double, 4> outflows(const Grid& grid, const EdgeFields& edges, std::size_t k) {
  return {edges[0][k], -edges[0][k - 1], edges[1][k], -edges[1][k - grid.stride()]};
}

}  // namespace groutflow::planar
