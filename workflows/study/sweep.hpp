#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/study/study.hpp"
#include "workflows/frontend.hpp"
#include "workflows/study/study_summary.hpp"

// Runs a study's cases, records each in the folder's journal, and writes the tables.
namespace groutflow {

struct SweepRequest {
  std::string folder;
  std::string shard = "0/1";
  std::vector<std::string> merged{};  ///< other folders of the study, whose rows are taken over
};

struct FinishedSweep {
  StudyTally tally;
  std::size_t resumed = 0;  ///< cases that were done before
  DispatchCost cost;
  bool all_ok = false;  ///< every case of the shard has a row, and every row is ok
};

/// Collective. Runs the shard's cases that the folder does not hold yet, and writes the tables.
/// Only the first rank gets a value.
std::optional<FinishedSweep> run_study(const Study& study, const SweepRequest& request,
                                       const Ranks& ranks, const Frontend& frontend);

}  // namespace groutflow
