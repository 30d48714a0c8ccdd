#include "numerics/roots.hpp"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace groutflow {

double root_between(const ScalarFunction& f, Point lower, Point upper, double width) {
  const auto narrow_enough = [width](double a, double b) {
    return std::abs(b - a) <= width * std::abs(b);
  };
  std::uintmax_t evaluations = 200;
  return boost::math::tools::toms748_solve(f, lower.x, upper.x, lower.y, upper.y, narrow_enough,
                                           evaluations)
      .second;
}

std::optional<double> root_of_increasing(const ScalarFunction& f, double guess, double width) {
  Point last{guess, f(guess)};
  const bool above = last.y < 0;
  for (int decade = 0; decade < 60 && !std::isnan(last.y); ++decade) {
    const double x = above ? last.x * 10 : last.x / 10;
    const Point next{x, f(x)};
    if (above && next.y >= 0) return root_between(f, last, next, width);
    if (!above && next.y <= 0) return root_between(f, next, last, width);
    last = next;
  }
  return std::nullopt;
}

Point minimum_between(const ScalarFunction& f, double lower, double upper) {
  constexpr int bits = 26;
  const auto [x, y] = boost::math::tools::brent_find_minima(f, lower, upper, bits);
  return {x, y};
}

}  // namespace groutflow
