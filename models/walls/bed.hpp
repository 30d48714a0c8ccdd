#pragma once

#include "models/walls/aperture.hpp"
#include "models/walls/behaviour.hpp"

namespace groutflow {

enum class Soil { clay, sand, constant };

/// A Winkler foundation: each wall deflects in proportion to the net pressure on it.
struct Bed {
  Soil soil = Soil::constant;
  double coefficient = 0;  ///< Pa/m, from a 0.3 m plate test

  static constexpr WallBehaviour behaviour{.deforms = true, .valid_when_jacked = true};

  template <std::size_t N>
  [[nodiscard]] LocalAperture<N> local_aperture(double initial, double effective_stress,
                                                const Dual<N>& front_radius) const {
    return {initial, effective_stress, compliance(*this, front_radius)};
  }
};

/// Opening of both walls for each pascal (m/Pa), with the size effect of a loaded disc of
/// `front_radius`: Zhang et al. 2018, equations 2 and 3.
template <class Number>
Number compliance(const Bed& bed, const Number& front_radius) {
  constexpr double plate = 0.3;  // m
  const double plate_compliance = 2 / bed.coefficient;
  if (bed.soil == Soil::clay) return plate_compliance * (2 / plate) * front_radius;
  if (bed.soil == Soil::constant) return Number(plate_compliance);
  const Number size = 4 * front_radius / (2 * front_radius + plate);
  return plate_compliance * size * size;
}

}  // namespace groutflow
