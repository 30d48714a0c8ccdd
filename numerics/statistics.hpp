#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// Statistics of a study's results. A result that is NaN is missing.
namespace groutflow {

struct Percentiles {
  std::size_t count = 0;
  double p10 = 0;
  double p50 = 0;
  double p90 = 0;
};

/// Linear between the sorted values. Nothing if there are none.
std::optional<Percentiles> percentiles(std::vector<double> values);

/// The share of a result's variance that lies between groups of cases with like values of a
/// parameter, less what chance would put there.
double main_effect(std::span<const double> parameter, std::span<const double> results);

/// The half-width of a 95 % interval, in standard errors: the quantile of Student's t.
double student_factor(double degrees_of_freedom);

/// With its 95 % confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// The shares of a result's variance that one parameter accounts for: alone, and with all others.
struct SobolIndices {
  Estimate first_order;
  Estimate total;
  std::size_t samples = 0;  ///< that they rest on
};

/// From results at the points of a Sampling with `sensitivity`. Samples with a missing result are
/// left out. Empty if the result does not vary.
std::vector<SobolIndices> sobol_indices(std::span<const double> results, std::size_t dimensions);

}  // namespace groutflow
