#pragma once

#include "models/case.hpp"
#include "models/result.hpp"
#include "postproc/findings.hpp"

// What a planar run has to tell besides. Both do nothing for any other.
namespace groutflow {

/// Adds to the answer and to the first table, and a table of the holes if there are several.
void add_plane_findings(Findings& findings, const Case& c, const RunResult& run);

void add_plane_warnings(std::vector<std::string>& warnings, const Case& c, const RunResult& run);

}  // namespace groutflow
