#pragma once

#include "io/case/case_file.hpp"
#include "postproc/error_estimate.hpp"
#include "solver/radial/solve.hpp"

// Solves a case again, more finely, for --estimate-error.
namespace groutflow {

/// For a completed run. Collective. Throws InputError if a plane cannot be made finer.
ErrorEstimate estimate_error(const CaseFile& file, const RunResult& result, const Ranks& ranks,
                             const Observer& observer = {});

/// Throws as estimate_error() would, without solving anything.
void check_refinable(const CaseFile& file);

}  // namespace groutflow
