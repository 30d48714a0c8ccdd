#pragma once

#include <algorithm>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"
#include "solver/control/schedule.hpp"

namespace groutflow::radial {

/// When each mix reaches the joints. The hose and the hole are full and pass the grout on as a
/// plug, so a mix arrives when the take equals the volume that was pumped before it.
class MixSchedule {
 public:
  explicit MixSchedule(const Case& c) : case_(c) {}

  /// The take at which the next mix arrives. Infinite until that is known.
  [[nodiscard]] double next_take() const {
    return arrivals_.size() < takes_.size() ? takes_[arrivals_.size()] : infinity;
  }

  /// Call it after each step. Returns whether a mix has arrived.
  bool update(double time, double take) {
    const std::vector<MixChange>& changes = case_.mix_changes;
    while (takes_.size() < changes.size()) {
      const MixChange& change = changes[takes_.size()];
      if (!change.volume && !control::reached(time, change.time)) break;
      // No change comes before the one that is listed ahead of it.
      takes_.push_back(std::max(change.volume.value_or(take + case_.borehole.dead_volume),
                                takes_.empty() ? 0 : takes_.back()));
    }
    const std::size_t before = arrivals_.size();
    while (take >= next_take() * (1 - 1e-9))
      arrivals_.push_back({changes[arrivals_.size()].mix, time, take});
    return arrivals_.size() > before;
  }

  [[nodiscard]] const std::vector<MixArrival>& arrivals() const { return arrivals_; }

 private:
  const Case& case_;
  std::vector<double> takes_;  ///< for the changes that are known so far
  std::vector<MixArrival> arrivals_;
};

}  // namespace groutflow::radial
