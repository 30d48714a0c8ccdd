#pragma once

#include "numerics/roots.hpp"
#include "solver/planar/grid.hpp"

// Much of a hole's pressure is lost within a cell or two of its wall. The joint there is therefore
// followed more closely than the grid does, and not replaced by its mean.
namespace groutflow::planar {

/// The aperture along a sector, at radii that are evenly spaced in their logarithm.
struct SectorApertures {
  double inner = 0;
  double outer = 0;
  std::array<double, 9> values{};

  [[nodiscard]] double at(double radius) const;
  [[nodiscard]] double mean() const;
  /// Whether the joint is shut across the whole sector somewhere.
  [[nodiscard]] bool blocked() const;
};

/// The joint near a hole, the same on every rank.
class ZoneApertures {
 public:
  /// Collective. A `smooth` field is interpolated between the cells' centres; any other is even in
  /// each cell. Apertures under `least` are shut.
  ZoneApertures(const Grid& grid, const Field& aperture, Point hole, double reach, bool smooth,
                double least);

  /// The hydraulic aperture of an arc round the hole: the cube root of the mean cube.
  [[nodiscard]] double on_arc(double radius, double direction, double angle) const;

  /// The apertures from the hole's wall to the point `end`, which is relative to the hole's axis.
  [[nodiscard]] SectorApertures sector(double hole_radius, Point end, double angle) const;

 private:
  [[nodiscard]] double in_cell(int column, int row) const;
  [[nodiscard]] double at(double x, double y) const;

  PlaneGrid shape_;
  Point hole_;
  bool smooth_;
  double least_;
  Window window_;
  std::vector<double> values_;
};

}  // namespace groutflow::planar
