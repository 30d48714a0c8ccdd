#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// Measures a state. The pressure and the aperture are those of the pumped hole with the highest
/// pressure, or else of the last hole to end. The rate and the volume are sums over all holes.
Sample sample_of(const Domain& domain, const State& state);

}  // namespace groutflow::planar
