#pragma once

#include "numerics/least_squares/quadratic.hpp"

// Least squares within the unit cube, on this rank alone.
namespace groutflow {

/// A search ends when a step would gain less than the sum of these in the sum of squares.
struct GainTolerance {
  double absolute = 0;
  double relative = 0;
};

struct Minimum {
  Iterate at;
  bool converged = false;
};

/// Gauss-Newton steps in a trust region, with a second-order correction for curved valleys. A
/// Jacobian is kept for as long as it predicts well, the start's too, but convergence is judged
/// only by a current one. A start that could not be computed is returned as it is.
Minimum least_squares(const SquaresProblem& problem, Iterate start, GainTolerance tolerance,
                      const Penalty& penalty = {});

}  // namespace groutflow
