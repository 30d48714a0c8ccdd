#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// Where a run has left what its model or its data can vouch for. One sentence or two for each.
std::vector<std::string> warnings_of(const Case& c, const RunResult& result);

}  // namespace groutflow
