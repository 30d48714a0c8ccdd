#pragma once

#include "models/constants.hpp"
#include "models/walls/aperture.hpp"
#include "models/walls/behaviour.hpp"

namespace groutflow {

/// A joint whose asperities are unloaded as the pressure rises, so that it opens before it is
/// jacked. Under the effective stress e its closure is Barton and Bandis's hyperbola,
/// v(e) = e / (k_n + e / v_m). The aperture grows by the closure that the grout's pressure
/// releases. Above the normal stress the law has no answer, and goes on with the stiffness k_n.
struct BartonBandis {
  double normal_stiffness = 0;        ///< k_n, Pa/m, under no stress
  double maximum_closure = infinity;  ///< v_m, m; infinity makes the law linear

  static constexpr WallBehaviour behaviour{.deforms = true, .opens_before_jacking = true};

  template <std::size_t N>
  [[nodiscard]] LocalAperture<N> local_aperture(double initial, double effective_stress,
                                                const Dual<N>& /*front_radius*/) const {
    return {initial, 0, compliance(effective_stress), curve(effective_stress)};
  }

  /// dv/de, in m/Pa.
  [[nodiscard]] double compliance(double effective_stress) const;
  [[nodiscard]] OpeningCurve curve(double effective_stress) const;
};

}  // namespace groutflow
