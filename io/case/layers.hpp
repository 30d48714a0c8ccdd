#pragma once

#include "io/case/sections.hpp"

namespace groutflow::case_file {

extern const Key layers_key;

/// Gives a plane that has its grid and holes the bands of `plane.layers`. If the holes lie in one
/// of them, its stress becomes the case's own, and the ground outside the bands becomes layers
/// instead.
void read_layers(const Field& list, Case& c, Plane& plane);

}  // namespace groutflow::case_file
