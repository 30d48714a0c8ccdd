#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// Puts a hole's radial crack on the grid, with the same area and volume. Its front moves at
/// `speed`. Beyond its `own_cells`, only the level set changes. Collective.
void map_crack(const Domain& domain, const RadialSpread& spread, double speed,
               const std::vector<std::size_t>& own_cells, std::size_t hole, State& state);

/// Whether all the cells that a hole feeds lie wholly inside a crack. Collective.
bool lies_in_crack(const Domain& domain, const State& state, std::size_t hole);

/// Gives a hole the least crack that the grid can follow. Its grout stays where it is, and the rest
/// gets a trace. Collective.
void seed_crack(const Domain& domain, std::size_t hole, State& state);

}  // namespace groutflow::planar
