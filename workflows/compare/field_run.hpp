#pragma once

#include <exception>
#include <filesystem>

#include "io/results/output_lock.hpp"
#include "io/results/result_file.hpp"
#include "workflows/compare/comparison.hpp"
#include "workflows/frontend.hpp"

// A comparison from its start to its files. A fit ends in the same way.
namespace groutflow {

struct FieldRequest {
  std::vector<std::string> inputs;  ///< the records, and last the case
  std::vector<KeyRange> ranges;
  std::filesystem::path output{};     ///< with none, the result is kept in memory
  std::filesystem::path residuals{};  ///< a CSV file, if one is wanted
};

struct FinishedFieldRun {
  std::string json;
  std::string text;
  std::vector<std::string> warnings;
  std::string image;           ///< the bytes of a result that is kept in memory
  std::string saved;           ///< the result file, if one was written
  std::exception_ptr unsaved;  ///< the write error, to be thrown after the summary is shown
};

/// Holds the place of a comparison's result while it is computed, and then stores it.
class FieldStore {
 public:
  /// Throws InputError if an output cannot be written, or another process is writing it.
  explicit FieldStore(const FieldRequest& request);

  /// Does nothing if the run completed. Otherwise it stores the partial result, and throws an error
  /// that gives the reason.
  void require_finished(const Prediction& prediction) const;

  /// `json` makes the summary from the name of the result file.
  FinishedFieldRun deliver(const Comparison& comparison, const Findings& findings,
                           std::string_view kind,
                           const std::function<std::string(const std::string&)>& json,
                           const MoreData& more = {}) const;

 private:
  const FieldRequest& request_;
  std::optional<OutputLock> lock_;
  std::optional<ResultStore> store_;
};

/// The request's ranges replace those that the observation files give for the same keys.
FinishedFieldRun compare_and_store(const FieldTest& test, const FieldRequest& request,
                                   const Frontend& frontend);

}  // namespace groutflow
