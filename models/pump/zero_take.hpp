#pragma once

#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// Why no grout can enter, for a case in which none does.
Termination zero_take(const Case& c, const std::vector<PumpPeriod>& periods);

/// The end of a run that meets stop.pressure before the ground splits.
Termination stopped_before_breakdown(const Case& c);

}  // namespace groutflow
