#pragma once

#include <vector>

#include "solver/radial/hole_state.hpp"

namespace groutflow::radial {

/// Chooses the steps whose profiles are kept. A run that lasts its planned time gets them evenly
/// spaced in time. Any other gets steps that are spread evenly over time and radius together.
class Snapshots {
 public:
  /// `planned_end` is infinite if there is none.
  Snapshots(const Output& output, double planned_end);

  void offer(const HoleState& state);

  /// The states to show, by time, for a run that ends with the last one offered.
  [[nodiscard]] std::vector<const HoleState*> chosen() const;

 private:
  struct Snapshot {
    HoleState state;
    bool requested = false;  ///< in output.times
    bool even = false;       ///< at one of the evenly spaced times
  };

  /// Leaves out snapshots, the most crowded first, until `count` of those that `may_go` are left.
  template <class MayGo>
  [[nodiscard]] std::vector<std::size_t> thinned(std::size_t count, const MayGo& may_go) const;

  std::vector<double> requested_;
  std::vector<double> even_;
  std::size_t count_;
  bool every_step_;
  std::vector<Snapshot> snapshots_;
  std::size_t spare_ = 0;  ///< snapshots that are neither requested nor even
};

}  // namespace groutflow::radial
