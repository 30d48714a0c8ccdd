#pragma once

#include <span>

#include <vector>
#include "models/constants.hpp"

// What a flat fracture does to the ground above it.
namespace groutflow {

/// A ring of the fracture whose walls have been forced apart.
struct OpenedRing {
  double inner = 0;   ///< m
  double outer = 0;   ///< m
  double volume = 0;  ///< m3
  /// m3: the outward slip of the upper wall on the lower, times the area. It needs a free surface.
  double slip = 0;
};

/// The sum of rings that may overlap, as rings that do not, in rising order.
std::vector<OpenedRing> superposed(std::span<const OpenedRing> rings);

struct Overburden {
  double depth = 0;
  double density = 0;
  double cone_angle = 0;  ///< rad, from the vertical

  [[nodiscard]] double vertical_stress() const { return density * gravity * depth; }

  /// Weight of the cone of ground that stands on a disc: Ghazi et al. 2022,
  /// doi:10.22065/jsce.2022.339114.2802.
  [[nodiscard]] double cone_weight(double radius) const;

  /// Rise of the surface of an elastic half-space, at a horizontal distance from the hole.
  [[nodiscard]] double heave(std::span<const OpenedRing> rings, double distance) const;
};

}  // namespace groutflow
