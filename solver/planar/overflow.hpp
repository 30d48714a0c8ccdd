#pragma once

#include "solver/planar/equations.hpp"

namespace groutflow::planar {

/// After a step, overfilled cells become full and pass their surplus to their neighbours. Cells
/// whose volume is well below zero take the deficit from the grout beside them. The last volume
/// change, which BDF2 needs, moves along with the front. Volume is conserved. Returns false if the
/// step has put more into a closed pocket than it holds. Collective.
bool redistribute_overflow(const Step& step, const Flows& flows, State& next);

}  // namespace groutflow::planar
