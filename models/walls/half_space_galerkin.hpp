#pragma once

#include "models/walls/half_space.hpp"

namespace groutflow {

/// The terms for a pressure and for a shear, from the integral equations of the half-space.
std::array<SurfaceTerms, 2> solve_half_space(double radius_over_depth);

}  // namespace groutflow
