#pragma once

#include <vector>

#include "numerics/dual.hpp"
#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The front of an elastic crack is the zero of a level set, State::distance. That is the distance
// from each cell's centre to the front, and is positive inside. It is kept for a few cells on
// either side, and is constant beyond them.
namespace groutflow::planar {

/// The value of the level set far inside the crack. Far outside it has the other sign.
double far_from_front(const Domain& domain);

/// Of unit length. It points out of the crack.
Point outward_normal(const Domain& domain, const Field& distance, std::size_t k);

/// A cell, against a straight front.
class CutCell {
 public:
  CutCell(double width, Point normal);

  /// The distance of its centre from a front that has just passed the whole of it.
  [[nodiscard]] double half_extent() const { return (along_ + across_) / 2; }

  /// The mean over the cell of a power of the distance behind the front, with its derivative by the
  /// centre's `distance`. Ahead of the front it is zero, so a power of 0 gives the share behind it.
  [[nodiscard]] Dual<1> mean_power(double distance, double power) const;

 private:
  double along_;  ///< the extents of its two sides along the normal
  double across_;
};

/// Makes the level set a distance again, from its values in the owned cells that are `known`. It
/// solves the eikonal equation by Godunov's scheme. Collective.
void reinitialise(const Domain& domain, const std::vector<bool>& known, Field& distance);

/// Where the front crosses the lines between the centres of owned cells and their neighbours.
std::vector<Point> front_crossings(const Domain& domain, const Field& distance);

}  // namespace groutflow::planar
