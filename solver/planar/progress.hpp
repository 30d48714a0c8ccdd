#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// All that a run has come to. A checkpoint holds the same, so a restart takes the same steps.
struct Progress {
  State state;
  RunResult result;
  std::size_t snapshots = 0;
  double last_snapshot_radius = 0;  ///< at the last snapshot
  double last_snapshot_time = -1;
  double edge_time = infinity;

  [[nodiscard]] Checkpoint packed(const Grid& grid) const;
  /// Collective.
  void unpack(const Domain& domain, const Checkpoint& checkpoint);
};

}  // namespace groutflow::planar
