#pragma once

#include "workflows/fit/optimum.hpp"

// Errors that the scatter of the residuals does not show: the solver's own, and those that a
// replayed record feeds into the run. Each is measured by one run at the optimum.
namespace groutflow {

/// The effect of one standard deviation of an independent error.
struct ErrorSource {
  std::vector<double> outputs;   ///< the change in the outputs at fixed key values
  std::vector<double> gradient;  ///< the change in half the gradient of the sum of squares
  /// The part of `gradient` that appears as scatter in the residuals, and so is already counted.
  std::vector<double> counted;
};

/// Collective. A source whose run fails is left out.
std::vector<ErrorSource> error_sources(Objective& objective, const Optimum& optimum,
                                       const Ranks& ranks);

/// What the sources add to the variance of an output.
struct AddedVariance {
  double through_keys = 0;  ///< by shifting the fitted values
  double direct = 0;        ///< the rest, which remains at fixed key values
};

AddedVariance added_variance(const std::vector<ErrorSource>& sources, const Optimum& optimum,
                             std::size_t output);

}  // namespace groutflow
