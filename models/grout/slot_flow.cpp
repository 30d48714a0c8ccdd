#include "models/grout/slot_flow.hpp"

#include <cmath>

namespace groutflow {

double slot_flux(const Rheology& grout, double aperture, double wall_stress) {
  if (wall_stress <= grout.yield_stress) return 0;
  const double n = grout.flow_index;
  const double z = grout.yield_stress / wall_stress;
  return aperture * aperture / 2 * n / (2 * n + 1) *
         std::pow(wall_stress / grout.consistency, 1 / n) * std::pow(1 - z, 1 + 1 / n) *
         (1 + n * z / (n + 1));
}

double slot_wall_stress(const Rheology& grout, double aperture, double flux) {
  const double stress =
      power_law_stress(grout.consistency, grout.flow_index, flux / (aperture * aperture));
  return grout.yield_stress + excess_stress(stress, grout.yield_stress, grout.flow_index).value;
}

double wall_reynolds(const Rheology& grout, double density, double flux, double aperture) {
  const double speed = flux / aperture;
  return 6 * density * speed * speed / slot_wall_stress(grout, aperture, flux);
}

// With S the power-law stress, e the excess and m = n/(n+1), the slot law reads
// S = e ((1 - z)(1 + m z))^n. Chebyshev's third-order method solves it for ln e, from a blend of
// its two asymptotes.
Dual<2> excess_stress(double power_law_stress, double yield_stress, double flow_index) {
  const double n = flow_index;
  const double m = n / (n + 1);
  Dual<2> result(power_law_stress);
  if (yield_stress <= 1e-17 * power_law_stress) {
    result.slope = {1, m};
    return result;
  }
  if (power_law_stress <= 0) return 0.0;

  const double ratio = power_law_stress * (1 + m) / yield_stress;
  const double near_rest =
      yield_stress / (1 + m) * (n == 1 ? std::sqrt(ratio) : std::pow(ratio, 1 - m));
  double excess = power_law_stress + near_rest * m * yield_stress / (near_rest + m * yield_stress);
  double exponent = 1;  // d ln S / d ln e
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double inverse = 1 / (excess + yield_stress);
    const double z = yield_stress * inverse;
    const double sheared = excess * inverse;
    const double factor = sheared * (1 + m * z);
    const double damped =
        (excess + yield_stress) / (excess + (1 + m) * yield_stress);  // 1/(1 + m z)
    const double rise = 1 - m * sheared * damped;
    exponent = 1 + n * z * rise;
    const double curvature = -n * z * sheared * (rise + z * m * (1 + m) * damped * damped);
    const double reached = excess * (n == 1 ? factor : std::pow(factor, n));
    const double gentle = 1 / exponent;
    const double first = 2 * (power_law_stress - reached) / (power_law_stress + reached) * gentle;
    const double move = first * (1 - 0.5 * curvature * gentle * first);
    excess *= 1 + move * (1 + 0.5 * move);
    exponent += curvature * move;
    if (std::abs(move) < 1e-4) break;
  }
  result.value = excess;
  // S is homogeneous of degree one in e and the yield stress.
  result.slope = {excess / (exponent * power_law_stress),
                  excess * (1 - 1 / exponent) / yield_stress};
  return result;
}

}  // namespace groutflow
