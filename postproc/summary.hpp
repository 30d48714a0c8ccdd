#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"
#include "postproc/error_estimate.hpp"
#include "postproc/findings.hpp"

// The summaries of a run. Each function needs a result with at least one sample.
namespace groutflow {

/// Says why the run stopped, and tabulates its final values in field units.
Findings run_findings(const Case& c, const RunResult& result);
std::string plain_summary(const Case& c, const RunResult& result);

/// One JSON object, in SI. `output` is the result file, or empty if none could be written.
std::string json_summary(const Case& c, const RunResult& result,
                         const std::vector<std::string>& warnings, const std::string& output,
                         const std::optional<ErrorEstimate>& errors = {});

}  // namespace groutflow
