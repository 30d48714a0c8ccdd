#pragma once

#include "models/case.hpp"

namespace groutflow {

/// Carter leak-off and pressure filtration in one form. The loss is the volume that both walls
/// together have taken, per unit area. From the front's arrival, its square grows at the rate
///
///   d(loss^2)/dt = constant + per_pascal (p - p_w)
///
/// Carter's law has only the first term, and Darcy's law in a filter cake only the second.
struct LossLaw {
  double constant = 0;       ///< m2/s
  double per_pascal = 0;     ///< m2/(s Pa)
  double cake_per_loss = 0;  ///< the thickness of both cakes together, over the loss

  [[nodiscard]] bool forms_cake() const { return cake_per_loss > 0; }

  /// The grout that stops flowing, over the loss: a cake takes the solids as well as the water.
  [[nodiscard]] double consumed_per_loss() const { return 1 + cake_per_loss; }

  /// What is left of an aperture with this loss behind it, once the grout in it has drained where
  /// it stands.
  [[nodiscard]] double drained(double aperture, double loss) const {
    const double cake = cake_per_loss * loss;
    return cake + (aperture - cake) * cake_per_loss / (1 + cake_per_loss);
  }
};

/// Of a case with one fracture. It is all zeros if the case has no losses.
LossLaw loss_law(const Case& c);

}  // namespace groutflow
