#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "models/constants.hpp"

// Least squares within the unit cube, on this rank alone.
namespace groutflow {

struct SquaresProblem {
  /// Nothing where they cannot be computed. They need not be smooth on scales under `step`.
  std::function<std::optional<std::vector<double>>(const std::vector<double>& point)> residuals;
  /// For differences along one axis.
  std::function<double(std::size_t axis, double coordinate)> step;
};

struct Minimum {
  std::vector<double> point;
  double squares = infinity;  ///< infinite if the start could not be computed
};

/// The slopes of the residuals along each axis, by differences that stay within the cube. They are
/// zero along an axis on which neither neighbour can be computed.
std::vector<std::vector<double>> slopes_at(const SquaresProblem& problem,
                                           const std::vector<double>& point,
                                           const std::vector<double>& residuals);

/// The best point that TAO's bounded trust-region method reaches, with the Gauss-Newton Hessian.
Minimum least_squares(const SquaresProblem& problem, const std::vector<double>& start);

}  // namespace groutflow
