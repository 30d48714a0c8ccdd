#pragma once

#include <optional>
#include <vector>

#include "models/design/anisotropy.hpp"
#include "numerics/roots.hpp"

// Whether a joint grows under the grout's pressure: Yazdani and Majdi 2021,
// doi:10.22044/jme.2021.10873.2063, with the misprints mended as docs/theory/design-methods.md
// says.
namespace groutflow {

/// The stresses on a plane at `angle` to the vertical, where the horizontal stress is `ratio` times
/// the vertical one.
double normal_stress(double vertical_stress, double ratio, double angle);
double shear_stress(double vertical_stress, double ratio, double angle);

/// From the least load after a Brazilian disc has cracked, with loading arcs of 5 degrees each way.
double disc_toughness(double load, double diameter = 0.054, double thickness = 0.027);

struct Rock {
  LayeredRock elastic;
  /// Against the angle to the layers, rising from 0 to a right angle. The end values hold beyond.
  std::vector<Point> toughness;

  /// For growth at an angle from the joint.
  [[nodiscard]] double toughness_at(double angle) const;

  /// The half-length of a joint that is open by `aperture` as it is about to grow.
  [[nodiscard]] double critical_half_length(double aperture) const;
};

/// The shear of a grout that runs through the joint at Bernoulli's speed: an upper bound.
struct GroutDrag {
  double viscosity = 0;
  double density = 0;
  double aperture = 0;
  double depth = 0;  ///< of the column of grout above
};

/// The direction in which K_eq is greatest against the toughness.
struct Growth {
  StressIntensity intensity;
  double angle = 0;
  double equivalent = 0;
  double toughness = 0;

  [[nodiscard]] bool closed() const { return intensity.opening < 0; }
  [[nodiscard]] bool grows() const { return !closed() && equivalent >= toughness; }
};

Growth likeliest_growth(const Rock& rock, const StressIntensity& intensity);

struct Joint {
  double normal_stress = 0;
  double shear_stress = 0;
  double half_length = 0;
  Rock rock;
  std::optional<GroutDrag> drag;

  [[nodiscard]] StressIntensity intensity(double pressure) const;
  [[nodiscard]] Growth growth(double pressure) const {
    return likeliest_growth(rock, intensity(pressure));
  }

  /// The least pressure at which it grows. That is the normal stress if shear alone will drive it
  /// once it is open.
  [[nodiscard]] double max_pressure() const;
};

}  // namespace groutflow
