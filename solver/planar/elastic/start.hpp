#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// Puts a hole's radial crack on the grid, with the same area and volume. Its front moves at
/// `speed`. Collective.
void map_crack(const Domain& domain, const RadialSpread& spread, double speed, std::size_t hole,
               State& state);

}  // namespace groutflow::planar
