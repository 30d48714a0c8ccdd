#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/constants.hpp"

// Points for a study. Each follows from the seed and its own index alone, so any rank can make any.
namespace groutflow {

enum class SamplingMethod { latin, sobol, random };

struct Sampling {
  SamplingMethod method = SamplingMethod::random;
  std::size_t count = 1;
  std::uint64_t seed = 1;
  /// Each sample then has two independent points, and one mixture of them for each dimension.
  bool sensitivity = false;

  [[nodiscard]] std::size_t points(std::size_t dimensions) const {
    return count * (sensitivity ? dimensions + 2 : 1);
  }

  /// A point inside the unit cube. With `sensitivity`, the points of a sample are in turn A, B, and
  /// A with each coordinate from B.
  [[nodiscard]] std::vector<double> point(std::size_t index, std::size_t dimensions) const;
};

/// A number in (0, 1) that depends on nothing but its arguments.
double random_fraction(std::uint64_t seed, std::uint64_t stream, std::uint64_t index);

/// Uniform or normal, in the value or in its logarithm, between two bounds.
struct Distribution {
  bool normal = false;
  bool logarithmic = false;
  double low = -infinity;
  double high = infinity;
  double centre = 0;  ///< the median, before the bounds cut it
  double spread = 0;  ///< the standard deviation, of the logarithm if `logarithmic`

  [[nodiscard]] double quantile(double probability) const;
};

}  // namespace groutflow
