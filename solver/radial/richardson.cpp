#include "solver/radial/richardson.hpp"

#include <algorithm>
#include <cmath>
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

double relative_difference(double value, double other) {
  return value == other ? 0 : std::abs(value - other) / std::max(value, other);
}

/// The error of a run over its difference from another, whose cells are `ratio` times as large. For
/// a scheme of order p that is 1 / |ratio^p - 1|. The order is 2 where the solution is smooth, and
/// falls to 1 at a kink, such as the rim of a jacked disc. Two meshes cannot tell which holds, so
/// this is the mean of both. On halving, it overstates a second-order error twofold, and a
/// first-order error is 1.5 times as large.
double error_over_difference(double ratio) {
  return (1 / std::abs(ratio - 1) + 1 / std::abs(ratio * ratio - 1)) / 2;
}

/// The time and the take with which a run passed a radius, by powers of the radius between samples.
Sample at_radius(const RunResult& run, double radius) {
  const std::vector<Sample>& history = run.history;
  const auto after = std::ranges::find_if(
      history, [radius](const Sample& sample) { return sample.radius >= radius; });
  if (after == history.end()) return history.back();
  if (after == history.begin() || (after - 1)->volume == 0) return *after;
  const Sample& before = *(after - 1);
  const double share = std::log(radius / before.radius) / std::log(after->radius / before.radius);
  Sample between;
  between.radius = radius;
  between.time = before.time * std::pow(after->time / before.time, share);
  between.volume = before.volume * std::pow(after->volume / before.volume, share);
  return between;
}

}  // namespace

std::optional<DiscretisationError> richardson_error(const RunResult& run, const RunResult& other) {
  if (!completed(run.stop_reason) || !completed(other.stop_reason)) return std::nullopt;
  Sample own = run.history.back();
  Sample others = other.history.back();
  // A runaway is cut off on whichever step shows it, so the two are compared at one radius.
  if (run.stop_reason == StopReason::runaway && other.stop_reason == StopReason::runaway) {
    const double radius = std::min(own.radius, others.radius);
    own = at_radius(run, radius);
    others = at_radius(other, radius);
  }
  const double factor = error_over_difference(1.0 * run.radial_cells / other.radial_cells);
  // Grout only tends to its rest, so the time at which it counts as resting is no result.
  // Nor is that at which cakes have choked the flow.
  const bool at_rest =
      (run.stop_reason == StopReason::refusal || run.stop_reason == StopReason::clogged) &&
      own.limit != Limit::rate;
  DiscretisationError error{factor * relative_difference(own.radius, others.radius),
                            factor * relative_difference(own.volume, others.volume),
                            at_rest ? 0 : factor * relative_difference(own.time, others.time)};
  for (std::size_t i = 0; i < run.joints.size() && run.stop_reason != StopReason::runaway; ++i) {
    const Sample& joint = run.joints[i].history.back();
    const Sample& same = other.joints[i].history.back();
    const double scale =
        std::max({joint.volume, same.volume, tuning::least_share_of_take * own.volume});
    error.radius = std::max(error.radius, factor * relative_difference(joint.radius, same.radius));
    if (scale > 0)
      error.volume = std::max(error.volume, factor * std::abs(joint.volume - same.volume) / scale);
  }
  return error;
}

DiscretisationError after_doubling(const DiscretisationError& before,
                                   const DiscretisationError& now) {
  return {std::max(now.radius, before.radius / 4), std::max(now.volume, before.volume / 4),
          std::max(now.time, before.time / 4)};
}

}  // namespace groutflow::radial
