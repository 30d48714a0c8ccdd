#pragma once

#include "solver/planar/newton.hpp"

namespace groutflow::planar {

/// How far the front has gone in a solved step, in cells. Collective.
double advance_of(const Step& step, const Solved& solved);

/// The state after a solved step. Cells that it has overfilled become full and hand the surplus on,
/// and volume is conserved to rounding. The ages are still those before it. Collective.
State state_after(const Step& step, const Solved& solved, const Flows& flows);

/// The share of a cell's area that the grout covers.
double fill_of(const Medium& medium, const State& state, const LocalAperture<0>& walls,
               std::size_t k);

/// Joins a hole to the grid: its zone's room and grout go to the ring round it. Collective.
void drill(const Medium& medium, State& state, std::size_t hole);

/// What leaves an owned cell to the east, west, north and south.
inline std::array<double, 4> outflows(const Grid& grid, const Flows& flows, std::size_t k) {
  return {flows.edges[0][k], -flows.edges[0][k - 1], flows.edges[1][k],
          -flows.edges[1][k - grid.stride()]};
}

}  // namespace groutflow::planar
