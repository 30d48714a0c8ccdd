#pragma once

#include <variant>

#include "models/walls/aperture.hpp"
#include "models/walls/barton_bandis.hpp"
#include "models/walls/bed.hpp"
#include "models/walls/behaviour.hpp"
#include "models/walls/elastic.hpp"

// The laws that give the aperture from the pressure. Each is a struct with two members:
//
//   behaviour         its WallBehaviour
//   local_aperture()  the part of the aperture that follows the pressure at the same place, from
//                     the initial aperture, the effective stress before grouting, and the radius
//                     of the front
//
// docs/architecture.md shows how to add one.
namespace groutflow {

struct Rigid {
  static constexpr WallBehaviour behaviour{};

  template <std::size_t N>
  [[nodiscard]] LocalAperture<N> local_aperture(double initial, double /*effective_stress*/,
                                                const Dual<N>& /*front_radius*/) const {
    return {initial, 0, 0.0};
  }
};

using WallLaw = std::variant<Rigid, Bed, Elastic, BartonBandis>;

}  // namespace groutflow
