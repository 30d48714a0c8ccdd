#pragma once

#include "models/walls/elastic.hpp"

// The two limits of a crack that grows from a point at a steady rate.
namespace groutflow::closed_form {

struct PennyCrack {
  double radius = 0;
  double aperture = 0;  ///< at the centre
};

/// The constants of the self-similar solution. These are for a constant viscosity.
struct ViscousShape {
  double radius = 0.69784;
  double aperture = 1.1933;
};

/// With no toughness.
PennyCrack viscous_crack(const Elastic& rock, double viscosity, double rate, double time,
                         ViscousShape shape = {});

/// With no viscosity.
PennyCrack tough_crack(const Elastic& rock, double volume);

}  // namespace groutflow::closed_form
