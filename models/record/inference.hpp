#pragma once

#include <span>
#include <vector>

#include "numerics/small_matrix.hpp"

// What the residuals of a least-squares fit say of its parameters.
namespace groutflow {

/// The scatter of one series about a model, and how much of it each row shares with the last.
struct Noise {
  double floor = 0;
  double share = 0;  ///< of the computed value
  double correlation = 0;

  [[nodiscard]] double at(double computed) const;
  /// Whether the residuals run in long waves: the model misses the record by more than its noise.
  [[nodiscard]] bool systematic() const { return correlation > 0.5; }
};

/// Estimates the noise by maximum likelihood. A proportional part or a correlation is kept only if
/// it is statistically significant. The noise is at least the fraction `precision` of the values,
/// which is the model's own precision.
Noise noise_of(std::span<const double> residuals, std::span<const double> computed,
               double precision);

/// Residuals that belong together, each already multiplied by its weight.
struct WeightedSeries {
  std::size_t first = 0;
  std::vector<double> deviations;  ///< of the weighted residuals
  std::vector<double> drift;       ///< an error of the model that they all share
  double correlation = 0;
  bool estimated = true;  ///< whether the deviations come from the residuals themselves
};

struct Inference {
  Matrix covariance;
  /// Standard errors in half a 95 % interval.
  double coverage = 0;
  /// How many times greater each variance is than if the other parameters were known.
  std::vector<double> inflation;
  /// How the parameters mimic each other, whatever the noise.
  Matrix correlation;
  /// The Gauss-Newton step that is left, within the cube.
  std::vector<double> step;
  /// The covariance that the sum of squares implies, were the residuals independent and of unit
  /// variance.
  Matrix inverse_curvature;

  /// Half the 95 % interval of a parameter.
  [[nodiscard]] double margin(std::size_t index) const;
  /// Half the 95 % interval of a result with these derivatives by the parameters.
  [[nodiscard]] double margin(std::span<const double> slopes) const;
};

/// For parameters in the unit cube, whose width is all that is known of them beforehand.
Inference infer(const std::vector<double>& point, const std::vector<double>& residuals,
                const Matrix& slopes, std::span<const WeightedSeries> series);

}  // namespace groutflow
