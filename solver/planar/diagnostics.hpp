#pragma once

#include "solver/planar/equations.hpp"

// What can be measured of a state. All of it is collective.
namespace groutflow::planar {

/// The pressure at a point in a hole's zone, between the ring's and the wall's as radial flow has
/// it.
double zone_pressure(const Domain& domain, const State& state, std::size_t hole, double distance,
                     double ring_distance, double ring_pressure);

/// Whether the grout has filled a cell on the plane's edge.
bool touches_edge(const Domain& domain, const State& state);

/// The front, the extent and the holes.
PlaneResult plane_result(const Domain& domain, const State& state);

/// The flow of water across the row of holes, against that before grouting. Nothing unless the
/// holes make a row in an open joint which water could cross.
std::optional<double> remaining_flow(const Domain& domain, const State& state);

/// The share of a cell that grout covers, with a hole's zone as its ring.
Field covered(const Domain& domain, const State& state);

}  // namespace groutflow::planar
