#pragma once

#include <cstddef>
#include <vector>

#include "models/constants.hpp"

namespace groutflow::radial {

/// Positions as fractions of the way from the borehole wall to the front. They never change, so the
/// mesh stretches as the front moves.
struct Mesh {
  /// `crack` crowds the cells still more towards the front.
  explicit Mesh(int cell_count, bool crack = false);

  [[nodiscard]] std::size_t cells() const { return faces.size() - 1; }

  /// Area of a cell when the front stands `penetration` from the hole's wall.
  template <class Number>
  [[nodiscard]] Number area(std::size_t cell, double borehole_radius,
                            const Number& penetration) const {
    const double width = faces[cell + 1] - faces[cell];
    const double sum = faces[cell + 1] + faces[cell];
    return (pi * width) * penetration * (2 * borehole_radius + sum * penetration);
  }

  /// The ratio of the apertures at the points outside and inside a face, in a wedge that closes at
  /// the front.
  [[nodiscard]] double taper(std::size_t face) const {
    return (1 - points[face + 1]) / (1 - points[face]);
  }

  std::vector<double> faces;   ///< from 0 to 1
  std::vector<double> points;  ///< pressure points: the hole's wall, each cell, the front
  /// Of a viscous crack at the last cell's inner face, over that at the hole.
  double tip_opening = 0;
};

}  // namespace groutflow::radial
