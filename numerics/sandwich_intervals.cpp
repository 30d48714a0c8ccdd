#include "numerics/sandwich_intervals.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/constants.hpp"
#include "numerics/small_matrix.hpp"
#include "numerics/statistics.hpp"

namespace groutflow {
namespace {

double product(const SparseRow& row, const std::vector<double>& dense) {
  double sum = 0;
  for (const Derivative& one : row) sum += one.value * dense[one.unknown];
  return sum;
}

/// J' W J, for a diagonal W.
Matrix weighted_normal_matrix(std::span<const SparseRow> jacobian, std::span<const double> weights,
                              std::size_t unknowns) {
  Matrix sums(unknowns, std::vector<double>(unknowns));
  for (std::size_t i = 0; i < jacobian.size(); ++i) {
    for (const Derivative& a : jacobian[i]) {
      for (const Derivative& b : jacobian[i])
        sums[a.unknown][b.unknown] += weights[i] * a.value * b.value;
    }
  }
  return sums;
}

/// The trace of (A B)^2, for symmetric A and B.
double trace_of_squared_product(const Matrix& a, const Matrix& b) {
  Matrix both;
  for (const std::vector<double>& row : a) both.push_back(times(b, row));
  double trace = 0;
  for (std::size_t i = 0; i < both.size(); ++i) {
    for (std::size_t j = 0; j < both.size(); ++j) trace += both[i][j] * both[j][i];
  }
  return trace;
}

}  // namespace

std::vector<double> sandwich_half_widths(std::span<const SparseRow> jacobian,
                                         std::span<const double> residuals, std::size_t unknowns) {
  std::vector<double> weights(jacobian.size(), 1);
  const Matrix covariance = inverse(weighted_normal_matrix(jacobian, weights, unknowns));
  std::vector<double> leverages;
  for (const SparseRow& row : jacobian) {
    double leverage = 0;
    for (const Derivative& one : row) leverage += one.value * product(row, covariance[one.unknown]);
    leverages.push_back(std::min(leverage, 1 - 1e-6));
  }
  std::vector<double> half_widths;
  for (const std::vector<double>& own : covariance) {
    // The variance is a quadratic form in the noise. These are the traces of its matrix and of
    // that matrix's square.
    double variance = 0;
    double trace = 0;
    double trace_of_square = 0;
    for (std::size_t i = 0; i < jacobian.size(); ++i) {
      const double influence = product(jacobian[i], own);
      weights[i] = influence * influence / (1 - leverages[i]);
      variance += weights[i] * residuals[i] * residuals[i];
      trace += influence * influence;
      trace_of_square += weights[i] * weights[i] * (1 - 2 * leverages[i]);
    }
    trace_of_square +=
        trace_of_squared_product(weighted_normal_matrix(jacobian, weights, unknowns), covariance);
    const double freedom = trace * trace / trace_of_square;
    const bool determined = std::isfinite(variance) && std::isfinite(freedom);
    half_widths.push_back(determined ? student_factor(std::max(freedom, 1.0)) * std::sqrt(variance)
                                     : infinity);
  }
  return half_widths;
}

}  // namespace groutflow
