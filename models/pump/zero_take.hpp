#pragma once

#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// Why no grout can enter, for a case in which none does.
Termination zero_take(const Case& c, const std::vector<PumpPeriod>& periods);

}  // namespace groutflow
