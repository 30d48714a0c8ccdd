#include "numerics/least_squares/quadratic.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// The Newton step along the axes that are not held.
Vector free_step(Matrix curvature, Vector gradient, const std::vector<bool>& held) {
  for (std::size_t i = 0; i < held.size(); ++i) {
    gradient[i] = held[i] ? 0 : -gradient[i];
    for (std::size_t j = 0; j < held.size() && held[i]; ++j)
      curvature[i][j] = curvature[j][i] = i == j ? 1 : 0;
  }
  return times(inverse(std::move(curvature)), gradient);
}

/// Moves as far as the bounds allow. Returns the axis whose face is met first, if any is.
std::optional<std::size_t> advance(Vector& step, const Vector& move, const StepBounds& bounds) {
  const auto face = [&](std::size_t i) { return move[i] > 0 ? bounds.upper[i] : bounds.lower[i]; };
  double share = 1;
  std::optional<std::size_t> blocked;
  for (std::size_t i = 0; i < step.size(); ++i) {
    if (move[i] == 0 || (face(i) - step[i]) / move[i] >= share) continue;
    share = (face(i) - step[i]) / move[i];
    blocked = i;
  }
  for (std::size_t i = 0; i < step.size(); ++i)
    step[i] = blocked == i ? face(i) : step[i] + share * move[i];
  return blocked;
}

}  // namespace

double Penalty::residual(const Iterate& at) const {
  return weight == 0 ? 0 : weight * (at.value.outputs[output] - value);
}

StepBounds steps_from(const Vector& point, double radius) {
  StepBounds bounds;
  for (const double x : point) {
    bounds.lower.push_back(std::max(-x, -radius));
    bounds.upper.push_back(std::min(1 - x, radius));
  }
  return bounds;
}

Vector after_step(Vector point, const Vector& step) {
  constexpr double rounding = 1e-12;
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] += step[i];
    if (point[i] < rounding) point[i] = 0;
    if (point[i] > 1 - rounding) point[i] = 1;
  }
  return point;
}

Quadratic::Quadratic(const Iterate& at)
    : curvature_(gram_matrix(at.jacobian.residuals)),
      gradient_(times(at.jacobian.residuals, at.value.residuals)) {}

Quadratic Quadratic::with(const Penalty& penalty, const Iterate& at) const {
  Quadratic sum = *this;
  if (penalty.weight == 0) return sum;
  Vector slopes = at.jacobian.outputs[penalty.output];
  for (double& slope : slopes) slope *= penalty.weight;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    sum.gradient_[i] += slopes[i] * penalty.residual(at);
    for (std::size_t j = 0; j < slopes.size(); ++j) sum.curvature_[i][j] += slopes[i] * slopes[j];
  }
  return sum;
}

double Quadratic::change(const Vector& step) const {
  return 2 * dot(gradient_, step) + dot(step, times(curvature_, step));
}

Vector Quadratic::minimum(const StepBounds& bounds, double damping) const {
  const std::size_t size = gradient_.size();
  Matrix curvature = curvature_;
  for (std::size_t i = 0; i < size; ++i) curvature[i][i] = curvature[i][i] * (1 + 1e-13) + damping;
  Vector step(size);
  const auto gradient = [&] {
    Vector slopes = times(curvature, step);
    for (std::size_t i = 0; i < size; ++i) slopes[i] += gradient_[i];
    return slopes;
  };
  std::vector<bool> held(size);
  for (std::size_t change = 0; change < 10 * size; ++change) {
    if (const auto blocked = advance(step, free_step(curvature, gradient(), held), bounds)) {
      held[*blocked] = true;
      continue;
    }
    // Release the axis that is drawn back into the bounds most strongly.
    Vector pull = gradient();
    for (std::size_t i = 0; i < size; ++i)
      pull[i] = held[i] ? (step[i] == bounds.upper[i] ? pull[i] : -pull[i]) : 0;
    const auto strongest = std::ranges::max_element(pull);
    if (*strongest <= 0) break;
    held[static_cast<std::size_t>(strongest - pull.begin())] = false;
  }
  return step;
}

}  // namespace groutflow
