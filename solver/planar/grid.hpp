#pragma once

#include <array>
#include <memory>
#include <vector>

#include "models/plane.hpp"
#include "numerics/roots.hpp"
#include "solver/petsc/ranks.hpp"

namespace groutflow::planar {

/// A value for each cell that this rank owns, and for one layer of ghost cells round them.
using Field = std::vector<double>;

/// A value on the east and on the north edge of each cell. Flows count towards the east and north.
using EdgeFields = std::array<Field, 2>;

/// This rank's part of the plane. Ghost cells beyond the plane's edge belong to no rank.
class Grid {
 public:
  Grid(const PlaneGrid& shape, const Ranks& ranks);
  ~Grid();
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  Grid(Grid&&) = delete;
  Grid& operator=(Grid&&) = delete;

  [[nodiscard]] const PlaneGrid& shape() const { return shape_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Window& owned() const { return owned_; }
  [[nodiscard]] std::size_t stride() const { return static_cast<std::size_t>(owned_.width) + 2; }
  [[nodiscard]] Field field(double value = 0) const {
    Field values(stride() * (static_cast<std::size_t>(owned_.height) + 2), value);
    return values;
  }

  [[nodiscard]] int column(std::size_t k) const {
    return owned_.x - 1 + static_cast<int>(k % stride());
  }
  [[nodiscard]] int row(std::size_t k) const {
    return owned_.y - 1 + static_cast<int>(k / stride());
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
      for (int i = std::max(near.x, owned_.x); i < end_column; ++i)
        use(static_cast<std::size_t>(j - owned_.y + 1) * stride() +
            static_cast<std::size_t>(i - owned_.x + 1));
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
  struct Objects;

  PlaneGrid shape_;
  Ranks ranks_;
  Window owned_;
  bool alone_;
  std::unique_ptr<Objects> objects_;
};

/// What leaves an owned cell to the east, west, north and south.
inline std::array<double, 4> outflows(const Grid& grid, const EdgeFields& edges, std::size_t k) {
  return {edges[0][k], -edges[0][k - 1], edges[1][k], -edges[1][k - grid.stride()]};
}

}  // namespace groutflow::planar
