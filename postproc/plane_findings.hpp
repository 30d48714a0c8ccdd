#pragma once

#include "models/case.hpp"
#include "models/result.hpp"
#include "postproc/findings.hpp"

// The extra findings and warnings of a planar run. Both functions do nothing for a radial run.
namespace groutflow {

/// Adds to the answer and to the first table, and a table of the holes if there are several.
void add_plane_findings(Findings& findings, const Case& c, const RunResult& run);

void add_plane_warnings(std::vector<std::string>& warnings, const Case& c, const RunResult& run);

}  // namespace groutflow
