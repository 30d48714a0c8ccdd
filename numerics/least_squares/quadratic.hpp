#pragma once

#include "numerics/least_squares/problem.hpp"

// The Gauss-Newton model of the sum of squares, as a function of a step from an iterate.
namespace groutflow {

/// One more residual, weight (output - value), which holds an output near a value.
struct Penalty {
  std::size_t output = 0;
  double value = 0;
  double weight = 0;

  /// Zero if the weight is.
  [[nodiscard]] double residual(const Iterate& at) const;
};

/// The steps that are allowed along each axis. Zero is among them.
struct StepBounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

/// The steps from a point that stay within the cube, and within `radius` along every axis.
StepBounds steps_from(const std::vector<double>& point, double radius = infinity);

/// The end of a step that is allowed, free of rounding at the cube's faces.
std::vector<double> after_step(std::vector<double> point, const std::vector<double>& step);

class Quadratic {
 public:
  explicit Quadratic(const Iterate& at);

  /// The same with a penalty's square added.
  [[nodiscard]] Quadratic with(const Penalty& penalty, const Iterate& at) const;

  /// By how much the step changes the sum of squares.
  [[nodiscard]] double change(const std::vector<double>& step) const;

  /// The step within the bounds that minimises the model plus `damping` times its squared length,
  /// by the active-set method.
  [[nodiscard]] std::vector<double> minimum(const StepBounds& bounds, double damping) const;

 private:
  Matrix curvature_;
  std::vector<double> gradient_;
};

}  // namespace groutflow
