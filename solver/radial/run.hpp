#pragma once

#include <limits>

#include "solver/radial/fallbacks.hpp"
#include "solver/radial/solve.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {

struct RunOptions {
  /// The run fails after so many of Newton's iterations.
  int iteration_budget = std::numeric_limits<int>::max();
  double start_up =
      infinity;  ///< s: a length of the start-up phase that has served on another mesh
  bool with_history =
      true;  ///< whether the history is wanted, and not only its last radius and take
};

struct MeshRun {
  RunResult result;
  FallbackCounts fallbacks;
  double start_up = infinity;  ///< s
};

/// One run, on the case's mesh.
MeshRun run_on_mesh(const Case& c, const Ranks& ranks, const Observer& observer,
                    const RunOptions& options = {});

}  // namespace groutflow::radial
