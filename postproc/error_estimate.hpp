#pragma once

#include <string>
#include <vector>

#include "models/result.hpp"
#include "postproc/findings.hpp"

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

/// The headline figures and their errors, in the units of the site.
TextTable error_table(const ErrorEstimate& estimate);

}  // namespace groutflow
