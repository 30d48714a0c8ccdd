#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// What can be seen to be amiss without solving the case.
std::vector<std::string> warnings_before_run(const Case& c);

/// Where a run has left what its model or its data can vouch for. One sentence or two for each.
std::vector<std::string> warnings_of(const Case& c, const RunResult& result);

}  // namespace groutflow
