#pragma once

#include <optional>

#include "io/results/hdf5_reader.hpp"
#include "io/results/result_file.hpp"
#include "postproc/error_estimate.hpp"

// The summary that a result file holds.
namespace groutflow {

/// Stores `json`, which is what --json prints.
void write_summary(Hdf5Image& image, const std::string& json);

/// Stores the summary of a completed run, and any error estimate. It refers to its arguments.
MoreData summary_data(const CaseFile& file, const RunResult& result,
                      const std::vector<std::string>& warnings,
                      const std::optional<ErrorEstimate>& errors);

/// The stored summary, in JSON. For a run that did not finish, or one of an earlier release, it is
/// rebuilt from the history, and lacks the fields that the file cannot give. Throws InputError.
std::string read_summary(const Hdf5Reader& reader);

}  // namespace groutflow
