#pragma once

#include "solver/planar/medium.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// Adds the opening, heave and uplift to a sample, and its mass error. Collective.
void add_ground(const Medium& medium, const State& state, Sample& sample);

}  // namespace groutflow::planar
