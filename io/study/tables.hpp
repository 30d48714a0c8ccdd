#pragma once

#include <filesystem>
#include <functional>

#include "io/study/journal.hpp"
#include "io/study/study.hpp"
#include "numerics/statistics.hpp"

namespace groutflow {

struct ResultStatistics {
  Column column;
  Percentiles percentiles;
  std::vector<SobolIndices> indices;  ///< by parameter, if the study asks for them
};

struct StudyTally {
  std::size_t cases = 0;
  std::size_t ok = 0;
  std::size_t failed = 0;
  std::size_t invalid = 0;
  std::size_t warned = 0;
  std::string first_problem;                 ///< of the first row that is not ok
  std::vector<ResultStatistics> statistics;  ///< once every case has a row

  [[nodiscard]] std::size_t finished() const { return ok + failed + invalid; }
};

/// Writes the journal's rows to summary.csv and study.h5, and the statistics of a finished study.
/// It holds one column at a time, and calls `tick` between them. Throws OutputError.
StudyTally write_tables(const std::filesystem::path& folder, const Study& study,
                        const Journal& journal, const std::function<void()>& tick);

}  // namespace groutflow
