#pragma once

#include "solver/planar/solve.hpp"

namespace groutflow {

/// Solves any valid case, radial or planar. Collective: every rank returns the same result. A run
/// that fails returns what it has computed, with the reason. Only a planar run has `fields`.
RunResult solve(const Case& c, const Ranks& ranks, const Observer& observer = {},
                const PlaneObserver& fields = {});

}  // namespace groutflow
