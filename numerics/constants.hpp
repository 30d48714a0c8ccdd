#pragma once

#include <limits>
#include <numbers>

namespace groutflow {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace groutflow
