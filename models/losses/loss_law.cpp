#include "models/losses/loss_law.hpp"

namespace groutflow {

LossLaw loss_law(const Case& c) {
  // Each wall takes C/sqrt(t), so both have taken 4 C sqrt(t).
  if (!c.filtration) return {.constant = 16 * c.fracture.leak_off * c.fracture.leak_off};
  // One cake grows as d(L^2)/dt = 2 k (p - p_w)/(rho_w g beta), and the loss is 2 beta L.
  constexpr double water_density = 1000;  // kg/m3
  const double beta = c.filtration->water_per_cake();
  return {.per_pascal = 8 * beta * c.filtration->cake_conductivity / (water_density * gravity),
          .cake_per_loss = 1 / beta};
}

}  // namespace groutflow
