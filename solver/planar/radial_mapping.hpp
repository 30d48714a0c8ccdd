#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The grout of a hole that still follows its radial start, as the grid sees it.
namespace groutflow::planar {

RadialSpread radial_spread(const Domain& domain, const State& state, std::size_t hole);

/// After a step, maps the radial solution on to each hole that still follows it, and on to its
/// cells. The cells hold its area and its take exactly. Returns the greatest advance of such a
/// front, in cells. Collective.
double map_radial_starts(const Domain& domain, const State& before, State& state);

/// 1 in the owned cells that belong to such holes, which the implicit step leaves alone.
Field radial_cells(const Domain& domain, const State& state);

/// Whether elastic walls stand so far open elsewhere that they relieve the normal stress at a hole
/// by a notable share of its net pressure, or are about to join its own opening. Its radial start
/// knows nothing of that. Collective.
bool feels_other_opening(const Domain& domain, const State& state, std::size_t hole);

/// Whether other grout, or another hole that has started, is within a few cells of a front of that
/// radius round a hole. Collective.
bool near_other_grout(const Domain& domain, const State& state, std::size_t hole, double radius);

}  // namespace groutflow::planar
