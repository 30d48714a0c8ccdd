#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "numerics/constants.hpp"
#include "numerics/small_matrix.hpp"

// A least-squares problem in the unit cube. Each evaluation is costly, and carries the numerical
// noise of an adaptive solver.
namespace groutflow {

struct Evaluation {
  std::vector<double> residuals;
  std::vector<double> outputs;  ///< the quantities whose intervals may be asked for
};

struct SquaresProblem {
  /// Nothing where the model cannot be computed.
  std::function<std::optional<Evaluation>(const std::vector<double>& point)> evaluate;
  /// For differences along one axis. The model need not be smooth on shorter scales.
  std::function<double(std::size_t axis, double coordinate)> step;
};

struct Jacobian {
  std::vector<double> point;  ///< where it was taken; empty if it is only a first guess
  Matrix residuals;           ///< by axis, then by residual
  Matrix outputs;             ///< by output, then by axis
};

/// A point of a search. Its Jacobian may be that of an earlier point.
struct Iterate {
  std::vector<double> point;
  Evaluation value{};
  double squares = infinity;  ///< infinite if the point could not be computed
  Jacobian jacobian{};
};

/// With no Jacobian.
Iterate evaluate(const SquaresProblem& problem, std::vector<double> point);

/// The Jacobian at the iterate, by finite differences that stay within the cube. They are taken
/// along directions that are conjugate under the iterate's present Jacobian, if it has one, with
/// longer steps where the residuals change little. The derivative along a ridge is then measured
/// directly. As a small difference between the derivatives along the axes, it would be swamped by
/// their errors, from noise and from any kink within a step.
Jacobian differentiate(const SquaresProblem& problem, const Iterate& at);

/// Whether the iterate's Jacobian was taken within a few difference steps of it.
bool has_current_jacobian(const SquaresProblem& problem, const Iterate& at);

}  // namespace groutflow
