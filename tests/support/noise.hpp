#pragma once

#include <cstdint>

#include "numerics/sampling.hpp"

namespace groutflow::test {

/// A standard normal number that depends on nothing but its arguments.
inline double noise(std::uint64_t seed, std::uint64_t stream, std::uint64_t index) {
  return Distribution{true, false, -infinity, infinity, 0, 1}.quantile(
      random_fraction(seed, stream, index));
}

}  // namespace groutflow::test
