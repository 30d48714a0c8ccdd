#pragma once

#include "solver/planar/equations.hpp"

namespace groutflow::planar {

/// The fields of a snapshot. Fill times aperture times a cell's area sums to the volume of grout.
/// `flows` may be empty. Collective.
PlaneFields fields_of(const Domain& domain, const State& state, const Flows& flows);

}  // namespace groutflow::planar
