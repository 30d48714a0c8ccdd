#pragma once

#include "solver/radial/solve.hpp"

namespace groutflow {

/// Solves a case. Where it has jacked an elastic fracture, further solves find the extra take and
/// whether the fracture would ever refuse. Collective.
RunResult analyse(const Case& c, const Ranks& ranks, const Observer& observer = {});

}  // namespace groutflow
