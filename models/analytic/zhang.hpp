#pragma once

#include <optional>

#include "models/case.hpp"

// Split grouting in a bed at a constant rate, after Zhang et al. 2018 (doi:10.11779/CJGE201803002).
// They hold the flow rate the same at every radius, which does not conserve volume locally.
namespace groutflow::closed_form {

/// The paper's B(R)/R^2: the integral of x (ln(1/x))^(1/4) from 0 to 1.
double zhang_shape_factor();

/// b = amplitude (ln(R/r))^(1/4) around a point source.
struct ZhangSpread {
  double time = 0;
  double radius = 0;
  double amplitude = 0;   ///< m
  double compliance = 0;  ///< m/Pa

  [[nodiscard]] double aperture(double r) const;
  [[nodiscard]] double net_pressure(double r) const { return aperture(r) / compliance; }
};

/// The spread at a time. Self-similar solutions that conserve volume obey the same relation between
/// radius and time, with another `shape_factor`.
ZhangSpread zhang_spread(const Bed& bed, double viscosity, double rate, double time,
                         double shape_factor = zhang_shape_factor());

/// The closed form at the first stop of `c` that it meets. Nothing if it does not describe the
/// case.
std::optional<ZhangSpread> zhang_at_stop(const Case& c);

}  // namespace groutflow::closed_form
