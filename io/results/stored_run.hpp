#pragma once

#include "io/case/case_file.hpp"
#include "io/results/hdf5_reader.hpp"
#include "models/result.hpp"

namespace groutflow {

/// A run as its result file holds it. Its profiles have the radius, pressure and aperture alone.
struct StoredRun {
  CaseFile file;
  RunResult result;
  std::vector<std::string> warnings;
};

/// Throws InputError.
StoredRun read_run(const Hdf5Reader& reader);

}  // namespace groutflow
