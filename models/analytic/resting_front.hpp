#pragma once

#include <vector>

#include "models/plane.hpp"
#include "numerics/roots.hpp"

// Where a Bingham grout comes to rest in a plane: docs/verification/plane.md.
namespace groutflow::closed_form {

/// The distance from a hole's wall to the front in an even joint, at an angle from the line of dip.
/// `pull` is the grout's weight under water along that line, in Pa/m.
double dipping_penetration(double drive, double yield_stress, double aperture, double pull,
                           double angle);

/// The least integral of 1 / aperture along any path from the origin, by Dijkstra's method with
/// moves of up to five cells each way. Its paths are at most 0.5 % too long.
class ShortestPaths {
 public:
  /// The apertures must vary smoothly.
  ShortestPaths(const PlaneGrid& grid, const std::vector<double>& apertures);

  [[nodiscard]] double to(Point point) const { return between_centres(least_, point); }

 private:
  [[nodiscard]] double between_centres(const std::vector<double>& values, Point point) const;

  PlaneGrid grid_;
  std::vector<double> least_;
};

}  // namespace groutflow::closed_form
