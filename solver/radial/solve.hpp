#pragma once

#include <functional>

#include "models/case.hpp"
#include "models/result.hpp"
#include "solver/petsc/ranks.hpp"

namespace groutflow {

/// Sees the latest sample after each step, and can ask for all the snapshots so far. The run is
/// interrupted if it returns false on any rank. In a start-up phase of very many steps, it also
/// sees a sample of zeros.
using Observer =
    std::function<bool(const Sample& latest, const std::function<RunResult()>& so_far)>;

/// Solves a valid case. Collective: every rank returns the same result. A run that fails returns
/// what it has computed, with the reason. Throws std::invalid_argument for a case with a plane.
RunResult solve_radial(const Case& c, const Ranks& ranks, const Observer& observer = {});

}  // namespace groutflow
