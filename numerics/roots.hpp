#pragma once

#include <functional>
#include <optional>

// Roots (by TOMS 748) and minima of scalar functions, from Boost.Math, whose headers stay out of
// ours.
namespace groutflow {

using ScalarFunction = std::function<double(double)>;

struct Point {
  double x = 0;
  double y = 0;
};

/// Narrows a sign change of f between two points to a relative `width`, or to an exact zero.
/// Returns the end of the last bracket that lies on the side of `upper`.
double root_between(const ScalarFunction& f, Point lower, Point upper, double width = 1e-14);

/// The positive root of an increasing f, sought within 60 decades of `guess`.
std::optional<double> root_of_increasing(const ScalarFunction& f, double guess,
                                         double width = 1e-14);

/// A local minimum of f between two places, to about eight digits, by Brent's method.
Point minimum_between(const ScalarFunction& f, double lower, double upper);

}  // namespace groutflow
