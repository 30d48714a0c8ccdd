#pragma once

#include "models/grout/slot_flow.hpp"
#include "models/walls/aperture.hpp"

namespace groutflow::planar {

/// The slot law as a factor on the cubic law: one over the viscosity of the Newtonian grout that
/// would flow alike under this wall stress. The derivative is by the square of the stress. The
/// onset of flow is rounded over `yield_smoothing` times the yield stress.
Dual<1> mobility(const Rheology& grout, double stress_squared, double yield_smoothing);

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
