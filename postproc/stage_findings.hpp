#pragma once

#include "models/case.hpp"
#include "models/result.hpp"
#include "postproc/findings.hpp"

// What a run says of a stage's joints and mixes.
namespace groutflow {

/// Adds nothing for a case with one fracture and one mix.
void add_stage_findings(Findings& findings, const Case& c, const RunResult& run);

/// Of mixes that were never used or have outlived their curves, and of displaced water.
void add_stage_warnings(std::vector<std::string>& warnings, const Case& c, const RunResult& run);

}  // namespace groutflow
