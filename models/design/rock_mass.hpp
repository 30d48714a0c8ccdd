#pragma once

#include <optional>
#include <string_view>

// The modulus of a rock mass from its class. Such estimates are good to a factor of two or so.
namespace groutflow {

struct MassModulus {
  double value = 0;  ///< Pa
  std::string_view correlation;
};

/// `disturbance` is 0 for undisturbed rock and 1 for heavily blasted.
MassModulus modulus_from_gsi(double gsi, double disturbance, std::optional<double> intact_modulus);
MassModulus modulus_from_rmr(double rmr);
MassModulus modulus_from_q(double q);

}  // namespace groutflow
