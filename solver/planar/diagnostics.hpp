#pragma once

#include "solver/planar/equations.hpp"

// Measurements of a state. All but zone_pressure() are collective.
namespace groutflow::planar {

/// The pressure at a point in a hole's zone. It is interpolated between the hole's wall and the
/// ring, with the profile of radial flow.
double zone_pressure(const Domain& domain, const State& state, std::size_t hole, double distance,
                     double ring_distance, double ring_pressure);

/// Whether the grout has filled a cell on the plane's edge, or opened one.
bool touches_edge(const Domain& domain, const State& state);

/// The front, the extent and the holes.
PlaneResult plane_result(const Domain& domain, const State& state);

/// Whether several holes stand in an open joint.
bool is_curtain(const Case& c);

/// The flow of water across a curtain's row of holes, relative to that before grouting. The grid
/// must cover the whole plane. Returns nothing unless water could cross the row.
std::optional<double> remaining_flow(const Domain& domain, const State& state);

/// The share of each cell that grout covers. Cells in a hole's zone take the mean of its ring.
Field covered(const Domain& domain, const State& state);

}  // namespace groutflow::planar
