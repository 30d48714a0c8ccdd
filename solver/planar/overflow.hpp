#pragma once

#include "solver/planar/equations.hpp"

namespace groutflow::planar {

/// After a step, cells that have overfilled become full and hand the surplus on, and those that
/// have been overdrawn take the deficit from the grout beside them. Each cell's last gain moves
/// with the front. No grout is made or lost. False if the step has put more into a closed pocket
/// than it holds. Collective.
bool redistribute_overflow(const Step& step, const Flows& flows, State& next);

}  // namespace groutflow::planar
