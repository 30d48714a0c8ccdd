#pragma once

namespace groutflow {

/// Pressure filtration of a cement grout: only water leaves it, and the solids build a cake on each
/// wall.
struct Filtration {
  double water_cement_ratio = 0;  ///< by mass
  double cake_porosity = 0;
  double cake_conductivity = 0;  ///< m/s

  /// The share of the fresh grout's volume that is water.
  [[nodiscard]] double grout_porosity() const {
    constexpr double cement_specific_gravity = 3.15;
    const double water = cement_specific_gravity * water_cement_ratio;
    return water / (1 + water);
  }

  /// The volume of water that is lost for each volume of cake, from the balance of the solids.
  [[nodiscard]] double water_per_cake() const {
    return (grout_porosity() - cake_porosity) / (1 - grout_porosity());
  }
};

}  // namespace groutflow
