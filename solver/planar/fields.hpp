#pragma once

#include "solver/planar/equations.hpp"

namespace groutflow::planar {

/// The fields to look at. Fill times aperture times a cell's area sums to the grout in the cells.
/// `flows` may be empty. Collective.
PlaneFields fields_of(const Domain& domain, const State& state, const Flows& flows);

}  // namespace groutflow::planar
