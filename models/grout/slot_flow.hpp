#pragma once

#include "numerics/dual.hpp"

// Laminar flow of a Herschel-Bulkley grout between parallel walls.
namespace groutflow {

struct Rheology {
  double consistency = 0;   ///< Pa s^n
  double yield_stress = 0;  ///< Pa
  double flow_index = 1;
};

/// Flux per unit width (m2/s) under a wall stress of |dp/dr| b/2.
double slot_flux(const Rheology& grout, double aperture, double wall_stress);

/// The inverse of slot_flux, for a positive flux.
double slot_wall_stress(const Rheology& grout, double aperture, double flux);

/// Density times mean speed times aperture, over the viscosity that would flow alike.
double wall_reynolds(const Rheology& grout, double density, double flux, double aperture);

/// The wall stress that the grout would need with no yield stress, at a mean speed over aperture.
template <class Number>
Number power_law_stress(const Number& consistency, double flow_index,
                        const Number& speed_per_aperture) {
  using std::pow;
  const Number shear_rate = (4 + 2 / flow_index) * speed_per_aperture;
  return consistency * (flow_index == 1 ? shear_rate : pow(shear_rate, flow_index));
}

/// Wall stress less yield stress, given power_law_stress(); derivatives by the first two arguments.
/// The excess keeps its digits as the grout comes to rest, which the wall stress would not.
Dual<2> excess_stress(double power_law_stress, double yield_stress, double flow_index);

}  // namespace groutflow
