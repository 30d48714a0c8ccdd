#include "models/design/rock_mass.hpp"

#include <cmath>

namespace groutflow {

MassModulus modulus_from_gsi(double gsi, double disturbance, std::optional<double> intact_modulus) {
  const auto share = [&](double middle) {
    return (1 - disturbance / 2) / (1 + std::exp((middle - gsi) / 11));
  };
  if (!intact_modulus)
    return {1e11 * share(75 + 25 * disturbance), "Hoek and Diederichs, simplified"};
  return {*intact_modulus * (0.02 + share(60 + 15 * disturbance)),
          "Hoek and Diederichs, generalised"};
}

MassModulus modulus_from_rmr(double rmr) {
  // The two meet at a rating of 57.9. Beyond it the power grows past any intact rock.
  const double power = std::pow(10, (rmr - 10) / 40);
  const double line = 2 * rmr - 100;
  if (rmr > 60 || line > power) return {1e9 * line, "Bieniawski"};
  return {1e9 * power, "Serafim and Pereira"};
}

MassModulus modulus_from_q(double q) {
  return {1e10 * std::cbrt(q), "Barton, for an intact strength of 100 MPa"};
}

}  // namespace groutflow
