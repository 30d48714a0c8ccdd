#include "workflows/fit/optimum.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/least_squares/least_squares.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

constexpr int most_rounds = 5;

/// The least decrease in chi-squared worth a step. It equals a step of 0.1 standard errors.
constexpr double least_gain = 0.01;

/// Reweights the rows by their noise at a point, and computes the Jacobian and the parameter
/// uncertainties there.
Optimum examine(Objective& objective, const Vector& point, Jacobian earlier) {
  Optimum optimum;
  optimum.trial = objective.anchor_at(point);
  std::vector<WeightedSeries> series = objective.reweigh(optimum.trial);
  Iterate& at = optimum.at = {point, objective.evaluation(optimum.trial), 0, std::move(earlier)};
  at.squares = dot(at.value.residuals, at.value.residuals);
  at.jacobian = differentiate(objective.problem(), at);
  if (at.jacobian.point.empty()) at.jacobian = differentiate(objective.problem(), at);

  const Vector residuals = objective.by_row(at.value.residuals);
  Matrix derivatives;
  for (const Vector& derivative : at.jacobian.residuals)
    derivatives.push_back(objective.by_row(derivative));
  optimum.inference = infer(point, residuals, derivatives, series);

  const Vector factors = objective.model_error_factors(optimum.trial);
  for (Vector& derivative : derivatives)
    std::ranges::transform(derivative, factors, derivative.begin(), std::multiplies());
  for (WeightedSeries& one : series) {
    for (std::size_t i = 0; i < one.drift.size(); ++i) one.drift[i] *= factors[one.first + i];
  }
  optimum.with_model_error = infer(point, residuals, derivatives, series);
  return optimum;
}

/// Whether the remaining Gauss-Newton step is within `share` of the half-width of every key's
/// interval.
bool within(const Inference& inference, double share) {
  for (std::size_t i = 0; i < inference.step.size(); ++i) {
    if (std::abs(inference.step[i]) > share * inference.margin(i)) return false;
  }
  return true;
}

}  // namespace

Optimum optimum_near(Objective& objective, Vector point) {
  Optimum optimum = examine(objective, point, {});
  for (int round = 0; round < most_rounds; ++round) {
    if (within(optimum.inference, 0.05)) break;
    Minimum next = least_squares(objective.problem(), optimum.at, {least_gain, 0});
    // At a kink, or in the solver's noise, the Jacobian predicts a decrease that no step achieves.
    if (next.converged && next.at.squares > optimum.at.squares - 10 * least_gain) {
      if (next.at.point != point) optimum = examine(objective, next.at.point, next.at.jacobian);
      optimum.converged = true;
      return optimum;
    }
    point = next.at.point;
    optimum = examine(objective, point, std::move(next.at.jacobian));
  }
  optimum.converged = within(optimum.inference, 0.5);
  return optimum;
}

}  // namespace groutflow
