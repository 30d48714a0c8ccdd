#pragma once

#include <span>
#include <vector>

// Confidence intervals of a least-squares fit whose noise may differ from one point to the next.
namespace groutflow {

/// The derivative of one residual by one unknown.
struct Derivative {
  std::size_t unknown = 0;
  double value = 0;
};

/// A row of a Jacobian, without its zeros.
using SparseRow = std::vector<Derivative>;

/// The half-width of each unknown's 95 % interval, to first order. The variances are the sandwich
/// estimates with a correction for leverage (HC2), and Student's t has Satterthwaite's degrees of
/// freedom. A half-width is infinite if the points do not determine that unknown.
std::vector<double> sandwich_half_widths(std::span<const SparseRow> jacobian,
                                         std::span<const double> residuals, std::size_t unknowns);

}  // namespace groutflow
