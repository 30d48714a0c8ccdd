#pragma once

#include "io/results/stored_run.hpp"
#include "postproc/report/plot.hpp"

namespace groutflow {

/// A log beside what was computed for it. All empty for a plain run.
struct StoredRecord {
  Record measured;
  Record computed;
  Record lowest;
  Record highest;
  std::vector<double> jacking;  ///< start and end in turn
};

/// The run needs at least one sample.
std::vector<Plot> run_plots(const StoredRun& run, const StoredRecord& record);

/// The greatest ratio, over the holes, of the peak pressure to the stress that jacks the joint
/// there. Returns nothing unless the case has a joint and gives that stress.
std::optional<double> peak_jacking_share(const Case& c, const RunResult& run);

}  // namespace groutflow
