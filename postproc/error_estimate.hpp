#pragma once

#include <string>
#include <vector>

#include "io/case/case_file.hpp"
#include "postproc/findings.hpp"
#include "solver/radial/solve.hpp"

// The error that the mesh and the steps leave in a run's figures, from a finer run of the same
// case.
namespace groutflow {

struct FigureError {
  std::string name;  ///< as in the JSON summary
  double value = 0;
  double finer = 0;
  double error = 0;  ///< in the figure's unit

  [[nodiscard]] double relative() const;
};

struct ErrorEstimate {
  int refinement = 1;
  StopReason stop_reason = StopReason::running;  ///< of the finer run
  std::vector<FigureError> figures;              ///< none unless that run was completed
  std::vector<std::string> warnings;
};

/// For a completed run. Collective. Throws InputError if a plane cannot be made finer.
ErrorEstimate estimate_error(const CaseFile& file, const RunResult& result, const Ranks& ranks,
                             const Observer& observer = {});

/// Throws as estimate_error() would, without solving anything.
void check_refinable(const CaseFile& file);

/// The headline figures and their errors, in the units of the site.
TextTable error_table(const ErrorEstimate& estimate);

}  // namespace groutflow
