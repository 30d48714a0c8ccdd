#include "solver/planar/flow_law.hpp"

#include <algorithm>

namespace groutflow::planar {

Dual<1> Sector::excess(double shear) const {
  Dual<1> sum;
  for (std::size_t i = 0; i < points; ++i) {
    const Rheology& grout = grout_[i];
    const Dual<1> stress = power_law_stress(Dual<1>(grout.consistency), grout.flow_index,
                                            Dual<1>::variable(shear, 0) / radii_[i]);
    const Dual<2> beyond = excess_stress(stress.value, grout.yield_stress, grout.flow_index);
    sum += lengths_[i] * stress.apply(beyond.value, beyond.slope[0]);
  }
  return sum;
}

double Sector::yield() const {
  double sum = 0;
  for (std::size_t i = 0; i < points; ++i) sum += lengths_[i] * grout_[i].yield_stress;
  return sum;
}

double Sector::drop(double rate, double aperture) const {
  return 2 * (yield() + (rate > 0 ? excess(rate / (angle_ * aperture * aperture)).value : 0)) /
         aperture;
}

double Sector::conductance(double aperture_cubed) const {
  double span = 0;
  for (std::size_t i = 0; i < points; ++i) span += lengths_[i] / radii_[i];
  return angle_ * aperture_cubed / (12 * span);
}

Dual<2> Sector::rate(const Dual<2>& drop, const ApertureMeans<Dual<2>>& aperture,
                     double creep) const {
  const Dual<2> leak = creep * conductance(1) * aperture.third * drop;
  const double sign = drop.value < 0 ? -1 : 1;
  const Dual<2> surplus = sign / 2 * drop * aperture.first - yield();
  if (surplus.value <= 1e-200) return leak;
  // The excess is near a power of the shear, so Newton's method is taken in their logarithms.
  double shear = 1;
  Dual<1> reached;
  for (int iteration = 0; iteration < 60; ++iteration) {
    reached = excess(shear);
    const double change =
        std::log(surplus.value / reached.value) * reached.value / (shear * reached.slope[0]);
    shear *= std::exp(std::clamp(change, -30.0, 30.0));
    if (std::abs(change) < 1e-9) break;
  }
  return leak + sign * angle_ * aperture.third / aperture.first *
                    surplus.apply(shear, 1 / reached.slope[0]);
}

}  // namespace groutflow::planar
