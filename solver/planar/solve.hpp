#pragma once

#include "solver/radial/solve.hpp"

namespace groutflow {

/// Where the fields of a planar run go. Each call is made on every rank together, and any may be
/// empty.
struct PlaneObserver {
  /// Snapshots count from 0. A restarted run gives those after its checkpoint again.
  std::function<void(std::size_t index, double time, const PlaneFields&)> snapshot;
  /// Asked after each step. A checkpoint is also written at each snapshot, and on an interruption.
  std::function<bool()> wants_checkpoint;
  std::function<void(const Checkpoint&)> checkpoint;
  /// Gives a window of the checkpoint to go on from. It is empty for a fresh run.
  std::function<Checkpoint(const Window&)> resume;
};

/// Solves a valid case that has a plane, as solve_radial() does one that has none.
RunResult solve_planar(const Case& c, const Ranks& ranks, const Observer& observer = {},
                       const PlaneObserver& fields = {});

}  // namespace groutflow
