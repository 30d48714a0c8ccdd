#pragma once

#include "solver/planar/bodies.hpp"
#include "solver/planar/walls.hpp"

namespace groutflow::planar {

/// Adds what the grout does to the ground, and the mass error, to a sample that has its holes'
/// readings. Collective.
void add_ground(const Domain& domain, const State& state, const BodyLabels& labels,
                const std::vector<Body>& bodies, const WallLaws& walls, Sample& sample);

}  // namespace groutflow::planar
