#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// The whole state of a run. A checkpoint holds all of it, so a restart takes the same steps.
struct Progress {
  State state;
  RunResult result;
  std::size_t snapshots = 0;
  double last_snapshot_radius = 0;
  double last_snapshot_time = -1;
  double edge_time = infinity;

  [[nodiscard]] Checkpoint packed(const Grid& grid) const;
  /// Collective. The domain must have the checkpoint's extent.
  void unpack(const Domain& domain, const Checkpoint& checkpoint);
};

}  // namespace groutflow::planar
