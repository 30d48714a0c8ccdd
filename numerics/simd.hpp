#pragma once

#include <array>
#include <cstddef>

// The few loops that take most of an elastic run are compiled for each width of vector unit, and
// the widest that the machine has is chosen as the program starts. Each gives the same digits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define GROUTFLOW_SIMD_CLONES [[gnu::flatten, gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define GROUTFLOW_SIMD_CLONES
#endif

namespace groutflow {

/// As many numbers as the widest vector unit holds.
inline constexpr std::size_t simd_width = 8;
using SimdVector = std::array<double, simd_width>;

constexpr std::size_t simd_vectors_for(std::size_t count) {
  return (count + simd_width - 1) / simd_width;
}

/// The lanes f(0), f(1) and so on.
template <class Function>
SimdVector simd_generate(const Function& f) {
  SimdVector result;
#pragma GCC unroll 1  // GCC 12 vectorises the loop, but not the eight statements
  for (std::size_t lane = 0; lane < simd_width; ++lane) result[lane] = f(lane);
  return result;
}

}  // namespace groutflow
