#pragma once

#include <cmath>

#include "models/case.hpp"

// The water that the grout pushes ahead of it, in steady radial flow through the ungrouted joint.
namespace groutflow {

/// The water's pressure at `radius`, over the groundwater's, for each m2/s by which the grouted
/// area grows. It is zero in a split, and from the influence radius on.
template <std::size_t N>
Dual<N> water_resistance(const Case& c, const Dual<N>& radius) {
  const double reach = c.ground.influence_radius.value_or(0);
  if (radius.value >= reach || c.splits()) return 0.0;
  const double factor =
      6 * c.ground.water_viscosity / (pi * c.fracture.aperture * c.fracture.aperture);
  return radius.apply(factor * std::log(reach / radius.value), -factor / radius.value);
}

}  // namespace groutflow
