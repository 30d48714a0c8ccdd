#include "models/analytic/penny_crack.hpp"

#include <cmath>

#include "models/constants.hpp"

namespace groutflow::closed_form {

PennyCrack viscous_crack(const Elastic& rock, double viscosity, double rate, double time,
                         ViscousShape shape) {
  const double length = std::pow(
      rock.plane_modulus() * std::pow(rate, 3) * std::pow(time, 4) / (12 * viscosity), 1.0 / 9);
  return {shape.radius * length, shape.aperture * rate * time / (length * length)};
}

PennyCrack tough_crack(const Elastic& rock, double volume) {
  const double radius =
      std::pow(9 * std::pow(rock.plane_modulus() * volume / rock.toughness, 2) / (64 * pi), 0.2);
  return {radius, 1.5 * volume / (pi * radius * radius)};
}

}  // namespace groutflow::closed_form
