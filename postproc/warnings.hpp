#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// The warnings that can be given without solving the case.
std::vector<std::string> warnings_before_run(const Case& c);

/// Warns where a run has gone outside the validity of its model or its data.
std::vector<std::string> warnings_of(const Case& c, const RunResult& result);

}  // namespace groutflow
