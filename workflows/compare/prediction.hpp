#pragma once

#include <functional>
#include <optional>

#include "io/case/case_file.hpp"
#include "io/record/observations.hpp"
#include "solver/solve.hpp"

// Predicts the measurements of a field test by running its case.
namespace groutflow {

/// A case with what was measured: a rig's log, single observations, or both.
struct FieldTest {
  YamlNode document;
  std::optional<RecordLog> log;
  std::vector<Observation> observations;
  std::vector<KeyRange> ranges;  ///< keys that the observation files give as ranges
  std::vector<std::string> warnings;
};

/// With no log among the `records`, the case's record.file is read, if it has one. Throws
/// InputError.
FieldTest load_field_test(const std::string& case_path, const std::vector<std::string>& records,
                          const std::vector<std::string>& overrides, const FileReader& read);

struct Prediction {
  CaseFile file;  ///< as it was run
  RunResult run;
  Record measured;                              ///< empty with no log
  Record computed;                              ///< at the same times, in every column
  std::vector<std::optional<double>> observed;  ///< nothing where the moment never comes
};

/// Runs the case with `assignments` ("key=value") to the end of the log, or else to its stops. A
/// run that fails is returned as it is, with nothing computed. Throws InputError for an invalid
/// case. `adjust` may change the case once it has been read.
Prediction predict(const FieldTest& test, const std::vector<std::string>& assignments,
                   const Observer& observer, const std::function<void(Case&)>& adjust = {});

}  // namespace groutflow
