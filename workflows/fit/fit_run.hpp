#pragma once

#include "solver/petsc/ranks.hpp"
#include "workflows/compare/field_run.hpp"

// A fit from its start to its files.
namespace groutflow {

struct FinishedFit {
  bool converged = false;

  // On the first rank only:
  FinishedFieldRun run;
  std::filesystem::path
      case_path;  ///< where the fitted case was written, if the request has an output
};

/// Collective. The request's output may name the result or the fitted case, and the other gets the
/// same name with its own extension. The default for `starts` is 2, and 2 more for each key.
FinishedFit fit_and_store(const FieldTest& test, FieldRequest request,
                          std::optional<std::size_t> starts, const Ranks& ranks,
                          const Frontend& frontend);

}  // namespace groutflow
