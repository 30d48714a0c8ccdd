#pragma once

#include <array>
#include <memory>
#include <vector>

#include "models/plane.hpp"
#include "solver/petsc/ranks.hpp"

namespace groutflow::planar {

/// A value for each cell that this rank owns, and for a border of one cell round them.
using Field = std::vector<double>;

/// This rank's part of the plane. The border beyond the plane's edge belongs to no rank.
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

  /// Calls `use` with the index of each owned cell, by rows.
  template <class Use>
  void for_owned(const Use& use) const {
    for (std::size_t row = 1; row <= static_cast<std::size_t>(owned_.height); ++row) {
      for (std::size_t k = row * stride() + 1; k < (row + 1) * stride() - 1; ++k) use(k);
    }
  }

  [[nodiscard]] std::vector<double> owned_part(const Field& field) const;
  /// Collective.
  [[nodiscard]] Field with_border(const std::vector<double>& owned_values) const;

  /// Collective: copies the other ranks' values into the border.
  void refresh(Field& field) const;
  /// Collective: adds what stands in the border to its owners' values.
  void accumulate(Field& field) const;

 private:
  struct Objects;

  PlaneGrid shape_;
  Ranks ranks_;
  Window owned_;
  bool alone_;
  std::unique_ptr<Objects> objects_;
};

}  // namespace groutflow::planar
