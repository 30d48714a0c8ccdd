#pragma once

#include "solver/solve.hpp"

namespace groutflow {

/// Solves a case. Where it has jacked an elastic fracture, further solves find the extra take and
/// whether the fracture would ever refuse. The observer can interrupt those too. Collective.
RunResult analyse(const Case& c, const Ranks& ranks, const Observer& observer = {},
                  const PlaneObserver& fields = {});

}  // namespace groutflow
