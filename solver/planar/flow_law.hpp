#pragma once

#include "models/grout/slot_flow.hpp"
#include "models/walls/aperture.hpp"

namespace groutflow::planar {

/// The slot law as a factor on the cubic law: one over the viscosity of the Newtonian grout that
/// would flow alike under this wall stress. The derivative is by the square of the stress. The
/// onset of flow is rounded over `yield_smoothing` times the yield stress.
inline Dual<1> mobility(const Rheology& grout, double stress_squared, double yield_smoothing) {
  const double n = grout.flow_index;
  if (n == 1 && grout.yield_stress == 0) return 1 / grout.consistency;
  // The stress in excess of the yield stress is a hyperbola, in a form that does not cancel.
  const double unsmoothed = std::sqrt(stress_squared);
  const double over = unsmoothed - grout.yield_stress;
  const double width = yield_smoothing * grout.yield_stress;
  const double root = std::sqrt(over * over + 4 * width * width);
  Dual<1> excess = over > 0 ? 0.5 * (over + root) : 2 * width * width / (root - over);
  excess.slope[0] = excess.value / (2 * root * unsmoothed);
  const Dual<1> stress = excess + grout.yield_stress;
  const Dual<1> sheared = excess / stress;
  const Dual<1> z = 1 - sheared;
  if (n == 1) return sheared * sheared * (1 + 0.5 * z) * (1 / grout.consistency);
  return 3 * n / (2 * n + 1) * pow(sheared * stress / grout.consistency, 1 / n) * sheared *
         (1 + n / (n + 1) * z) / stress;
}

/// Radial flow from a hole's wall, through a sector of a joint.
class Sector {
 public:
  static constexpr std::size_t points = 5;

  /// `grout_at` gives the grout at a radius. `width_at` gives the aperture there, as a multiple of
  /// the one that is passed to drop() and rate().
  template <class GroutAt, class WidthAt>
  Sector(double hole_radius, double outer, double angle, const GroutAt& grout_at,
         const WidthAt& width_at)
      : angle_(angle) {
    // The integrals use Gauss-Legendre quadrature in the logarithm of the radius.
    constexpr std::array<double, points> places{0.046910077030668, 0.230765344947158, 0.5,
                                                0.769234655052842, 0.953089922969332};
    constexpr std::array<double, points> weights{0.118463442528095, 0.239314335249683,
                                                 0.284444444444444, 0.239314335249683,
                                                 0.118463442528095};
    const double span = std::log(outer / hole_radius);
    for (std::size_t i = 0; i < points; ++i) {
      const double radius = hole_radius * std::exp(places[i] * span);
      const double width = width_at(radius);
      radii_[i] = radius * width * width;
      lengths_[i] = weights[i] * span * radius / width;
      grout_[i] = grout_at(radius);
    }
  }

  /// The fall in pressure that a rate needs.
  [[nodiscard]] double drop(double rate, double aperture) const;

  /// The rate under a fall in pressure, of either sign. `creep` is added to the mobility.
  [[nodiscard]] Dual<2> rate(const Dual<2>& drop, const ApertureMeans<Dual<2>>& aperture,
                             double creep) const;

  /// The rate for each pascal and each unit of mobility.
  [[nodiscard]] double conductance(double aperture_cubed) const;

 private:
  /// The integral along the sector of the wall stress in excess of the yield stress. `shear` is the
  /// rate divided by the angle and by the square of the aperture.
  [[nodiscard]] Dual<1> excess(double shear) const;
  [[nodiscard]] double yield() const;

  double angle_;
  // The quadrature radii and lengths are scaled to those of an even joint with the same shear rate
  // and the same pressure drop.
  std::array<double, points> radii_{};
  std::array<double, points> lengths_{};
  std::array<Rheology, points> grout_{};
};

}  // namespace groutflow::planar
