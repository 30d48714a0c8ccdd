#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// The pressure and the aperture are those of the hole with the highest pressure, among any that
/// are being pumped. The rate and the volume are those of all.
Sample sample_of(const Domain& domain, const State& state);

}  // namespace groutflow::planar
