#pragma once

#include <filesystem>

#include "cli/outputs.hpp"
#include "io/results/result_file.hpp"
#include "workflows/compare/comparison.hpp"

// What `compare` and `fit` share.
namespace groutflow::cli {

/// Collective. Loads the case and the records that the command line names.
FieldTest shared_field_test(const Arguments& arguments, const Ranks& ranks);

std::vector<KeyRange> varied_keys(const Arguments& arguments);

/// The file that -o names, or else CASE-`kind`.h5 here.
std::filesystem::path result_path(const Arguments& arguments, std::string_view kind);

/// Does nothing if the run completed. Otherwise it stores the partial result and throws an error
/// that gives the reason.
void require_finished(const Arguments& arguments, const ResultStore& store,
                      const Prediction& prediction);

/// Stores and prints a comparison. `json` makes the summary from the name of the result file. It is
/// printed even if the files cannot be written. `store_more` adds to the result file.
void deliver(const Arguments& arguments, const ResultStore& store, const Comparison& comparison,
             const Findings& findings, std::string_view kind,
             const std::function<std::string(const std::string&)>& json,
             const std::function<void(Hdf5Image&)>& store_more = {});

}  // namespace groutflow::cli
