#pragma once

#include <array>
#include <complex>

// The tip of a joint in a layered rock, in plane stress. The joint lies along x.
namespace groutflow {

/// 1/Pa.
struct Compliance {
  double s11 = 0;
  double s22 = 0;
  double s12 = 0;
  double s66 = 0;
  double s16 = 0;
  double s26 = 0;
};

struct LayeredRock {
  double modulus_along = 1;  ///< the layers
  double modulus_across = 1;
  double shear_modulus = 0.4;
  double poissons_ratio = 0.25;  ///< for a load along the layers
  double layer_angle = 0;        ///< rad, anticlockwise from the joint

  static LayeredRock isotropic(double modulus);

  /// Whether every strain stores energy.
  [[nodiscard]] bool stable() const;
  [[nodiscard]] Compliance compliance() const;

  /// The roots with a positive imaginary part of equation 6 of Yazdani and Majdi 2021.
  [[nodiscard]] std::array<std::complex<double>, 2> roots() const;

  /// The modulus of the isotropic rock in which the joint would open as far.
  [[nodiscard]] double opening_modulus() const;
};

struct StressIntensity {
  double opening = 0;  ///< K_I, Pa m^0.5
  double sliding = 0;  ///< K_II
};

/// K_eq: the hoop stress at an angle from the joint, times the root of 2 pi r.
double equivalent_intensity(const std::array<std::complex<double>, 2>& roots,
                            const StressIntensity& k, double angle);

}  // namespace groutflow
