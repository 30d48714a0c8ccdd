#include "solver/radial/snapshots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/control/schedule.hpp"

namespace groutflow::radial {

Snapshots::Snapshots(const Output& output, double planned_end)
    : requested_(output.times),
      even_(control::even_snapshot_times(output, planned_end)),
      count_(static_cast<std::size_t>(output.snapshots)),
      every_step_(output.every_step) {}

template <class MayGo>
std::vector<std::size_t> Snapshots::thinned(std::size_t count, const MayGo& may_go) const {
  const HoleState& last = snapshots_.back().state;
  const auto progress = [&](std::size_t index) {
    const HoleState& state = snapshots_[index].state;
    return state.now.time / last.now.time +
           (state.reading.volume > 0 ? state.reading.penetration / last.reading.penetration : 0);
  };
  std::vector<std::size_t> kept(snapshots_.size());
  std::iota(kept.begin(), kept.end(), 0);
  auto left =
      static_cast<std::size_t>(std::count_if(snapshots_.begin(), snapshots_.end() - 1, may_go));
  for (; left > count; --left) {
    std::size_t crowded = 0;
    double least_gap = infinity;
    for (std::size_t i = 0; i + 1 < kept.size(); ++i) {
      if (!may_go(snapshots_[kept[i]])) continue;
      const double gap = progress(kept[i + 1]) - (i > 0 ? progress(kept[i - 1]) : 0);
      if (gap < least_gap) {
        least_gap = gap;
        crowded = i;
      }
    }
    kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(crowded));
  }
  return kept;
}

void Snapshots::offer(const HoleState& state) {
  const auto spare = [](const Snapshot& snapshot) { return !snapshot.requested && !snapshot.even; };
  snapshots_.push_back({state, every_step_ || control::includes_time(requested_, state.now.time),
                        control::includes_time(even_, state.now.time)});
  if (spare(snapshots_.back())) ++spare_;
  const std::size_t enough = 2 * count_ + 8;
  if (spare_ <= 2 * enough) return;
  std::vector<Snapshot> kept;
  for (const std::size_t index : thinned(enough, spare))
    kept.push_back(std::move(snapshots_[index]));
  snapshots_ = std::move(kept);
  spare_ = enough;
}

std::vector<const HoleState*> Snapshots::chosen() const {
  std::vector<const HoleState*> states;
  if (snapshots_.empty()) return states;
  if (!even_.empty() && snapshots_.back().state.now.time >= even_.back()) {
    for (const Snapshot& snapshot : snapshots_) {
      if (snapshot.requested || snapshot.even) states.push_back(&snapshot.state);
    }
    return states;
  }
  const auto optional = [](const Snapshot& snapshot) { return !snapshot.requested; };
  for (const std::size_t index : thinned(std::max<std::size_t>(count_, 1) - 1, optional)) {
    states.push_back(&snapshots_[index].state);
  }
  return states;
}

}  // namespace groutflow::radial
