#pragma once

#include <array>
#include <cstddef>

// The few loops that take most of an elastic run are compiled for each width of vector unit, and
// the widest that the machine has is chosen as the program starts. Each gives the same digits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define GROUTFLOW_WIDE_LOOPS [[gnu::flatten, gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define GROUTFLOW_WIDE_LOOPS
#endif

namespace groutflow {

/// As many numbers as the widest vector unit holds.
inline constexpr std::size_t lanes = 8;
using Lanes = std::array<double, lanes>;

constexpr std::size_t whole_lanes(std::size_t count) { return (count + lanes - 1) / lanes; }

/// The lanes f(0), f(1) and so on.
template <class Function>
Lanes by_lane(const Function& f) {
  Lanes result;
#pragma GCC unroll 1  // GCC 12 vectorises the loop, but not the eight statements
  for (std::size_t lane = 0; lane < lanes; ++lane) result[lane] = f(lane);
  return result;
}

}  // namespace groutflow
