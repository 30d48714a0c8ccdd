#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// How each hole is joined to the grid, and when that changes. All of it is collective.
namespace groutflow::planar {

/// Joins a hole to the grid as it first takes grout.
void activate_well(const Domain& domain, State& state, std::size_t hole);

/// Moves each hole to the WellMode that it now needs.
void update_well_modes(const Domain& domain, State& state);

/// Gives each bypassed hole the pressure of the grout that lies over it.
void read_bypassed_wells(const Domain& domain, State& state);

}  // namespace groutflow::planar
