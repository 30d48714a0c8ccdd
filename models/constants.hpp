#pragma once

#include "numerics/constants.hpp"

namespace groutflow {

inline constexpr double gravity = 9.81;  ///< m/s2

/// Area of the ring that reaches `width` beyond `inner_radius`.
template <class Number>
Number ring_area(double inner_radius, const Number& width) {
  return pi * width * (2 * inner_radius + width);
}

}  // namespace groutflow
