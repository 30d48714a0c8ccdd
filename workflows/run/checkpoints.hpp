#pragma once

#include <optional>

#include "io/results/plane_store.hpp"
#include "solver/planar/solve.hpp"
#include "workflows/frontend.hpp"

namespace groutflow {

/// The snapshots and checkpoints of a run, from its start to its end. A radial run has none.
class Checkpoints {
 public:
  Checkpoints(const std::filesystem::path& result, const CaseFile& file, const Ranks& ranks,
              const Frontend& frontend);

  /// On the first rank. Goes on from a checkpoint if there is one, unless the run is `fresh`.
  void begin(bool fresh);

  /// Collective, after begin(). This object must outlive the observer.
  PlaneObserver observer();

  /// On the first rank: the run was refused before its first step.
  void abandon() const;

  /// On the first rank: the run has ended. Returns warnings of snapshots that are damaged.
  [[nodiscard]] std::vector<std::string> end(StopReason reason);

  /// Null for a radial run.
  [[nodiscard]] const PlaneStore* store() const { return store_ ? &*store_ : nullptr; }

 private:
  std::filesystem::path folder_;
  Ranks ranks_;
  const Frontend& frontend_;
  std::optional<PlaneStore> store_;
  bool resume_ = false;
};

}  // namespace groutflow
