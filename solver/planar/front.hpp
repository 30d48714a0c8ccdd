#pragma once

#include "solver/planar/newton.hpp"

namespace groutflow::planar {

/// The dry plane. Collective.
State initial_state(const Domain& domain);

/// How far the front has gone in a solved step, in cells. Collective.
double advance_of(const Step& step, const Solved& solved);

/// The state after a solved step, with its ages and area still to be updated. Returns nothing if
/// the step has overfilled a closed pocket. Collective.
std::optional<State> state_after(const Step& step, const Solved& solved, const Flows& flows);

/// Finds the share of each cell that the grout covers, from its volume. Collective.
void update_fill(const Domain& domain, State& state);

/// Sums the grouted area after a step, and follows its growth. Collective.
void update_area(const Domain& domain, const State& before, State& state);

/// The tip_opening() of a cell, from its full neighbours.
double opening_behind(const Domain& domain, const State& state, std::size_t k);

/// The radius of a disc with the grouted area and that of the holes.
double equal_radius(const Domain& domain, const State& state, double area);

}  // namespace groutflow::planar
