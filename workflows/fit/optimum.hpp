#pragma once

#include "workflows/fit/objective.hpp"

namespace groutflow {

/// A minimum of the objective, under the weights that its own residuals give.
struct Optimum {
  Iterate at;
  Objective::Trial trial;
  Inference inference;
  Inference with_model_error;  ///< by Objective::model_error_factors()
  bool converged = false;
};

/// Finds the minimum near `point` by iteratively reweighted least squares. The objective keeps the
/// final weights.
Optimum optimum_near(Objective& objective, std::vector<double> point);

}  // namespace groutflow
