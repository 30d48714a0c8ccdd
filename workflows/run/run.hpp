#pragma once

#include <exception>
#include <filesystem>
#include <optional>

#include "io/case/case_file.hpp"
#include "postproc/error_estimate.hpp"
#include "solver/petsc/ranks.hpp"
#include "workflows/frontend.hpp"

// Runs one case and writes its files.
namespace groutflow {

struct RunRequest {
  std::filesystem::path output;
  bool fresh = false;           ///< ignores any checkpoint
  bool estimate_error = false;  ///< of every figure, by a finer run
};

struct FinishedRun {
  RunResult result;
  std::optional<ErrorEstimate> errors;

  // On the first rank only:
  std::vector<std::string> warnings;
  std::string saved;           ///< the result file; empty if it could not be written
  std::exception_ptr unsaved;  ///< the write error, to be thrown after the summary is shown
};

/// Collective. Throws SharedError if the case has too few cells for these ranks or too many for
/// their memory, or if its error is to be estimated and it cannot be refined.
void check_runnable(const CaseFile& file, bool estimate_error, const Ranks& ranks);

/// Solves the case on this rank alone, and writes no file. A plane's snapshots are not kept.
FinishedRun run_in_memory(const CaseFile& file, bool estimate_error, const Frontend& frontend);

/// The bytes of that run's result file: see result_image().
std::string run_image(const CaseFile& file, const FinishedRun& run);

/// Collective. Solves the case and stores the result. A partial result is saved at intervals, in
/// case the process is killed.
FinishedRun run_and_store(const CaseFile& file, const RunRequest& request, const Ranks& ranks,
                          const Frontend& frontend);

}  // namespace groutflow
