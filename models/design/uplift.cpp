#include "models/design/uplift.hpp"

#include <cmath>

#include "models/constants.hpp"

namespace groutflow {

double Uplift::k2() const {
  return ground.cone_weight(spread) / (pi * spread * spread * ground.vertical_stress());
}

double Uplift::approximate_k2() const {
  const double flare = ground.depth / spread * std::tan(ground.cone_angle);
  return 1 + flare + flare * flare / 2;
}

double Uplift::max_pressure() const { return k2() / normalised(1); }

double Uplift::max_gin(double aperture) const { return 3 * aperture * ground.cone_weight(spread); }

double Uplift::normalised(double pressure) const {
  return k1 * pressure / (3 * ground.vertical_stress());
}

}  // namespace groutflow
