#pragma once

#include <string>
#include <vector>

#include "models/result.hpp"
#include "postproc/findings.hpp"

// The discretisation error of a run's figures, estimated from a second run of the same case with a
// finer mesh and shorter time steps.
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

/// The headline figures and their errors, in field units such as litres and MPa.
TextTable error_table(const ErrorEstimate& estimate);

}  // namespace groutflow
