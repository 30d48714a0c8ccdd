#pragma once

#include "models/case.hpp"
#include "models/result.hpp"
#include "postproc/report/plot.hpp"

namespace groutflow {

/// The joints of a stage side by side, at the end of the run: their spreads, and their takes.
std::vector<Plot> joint_plots(const Case& c, const RunResult& run);

}  // namespace groutflow
