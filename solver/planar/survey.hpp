#pragma once

#include "solver/planar/equations.hpp"

// What can be measured of a state. All of it is collective.
namespace groutflow::planar {

/// The pressure and the aperture are those of the hole with the highest pressure, among any that
/// are being pumped. The rate and the volume are those of all.
Sample sample_of(const Medium& medium, const State& state);

/// Whether the grout has filled a cell on the plane's edge.
bool touches_edge(const Medium& medium, const State& state);

/// The front, the extent and the holes.
PlaneResult plane_result(const Medium& medium, const State& state);

/// The fields to look at. `flows` may be empty.
PlaneFields fields_of(const Medium& medium, const State& state, const Flows& flows);

/// The flow of water across the row of holes, against that before grouting. Nothing unless the
/// holes make a row in an open joint which water could cross.
std::optional<double> remaining_flow(const Medium& medium, const State& state);

/// The share of a cell that grout covers, with a hole's zone as its ring.
Field covered(const Medium& medium, const State& state);

}  // namespace groutflow::planar
