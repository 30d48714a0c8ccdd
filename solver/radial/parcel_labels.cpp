#include "solver/radial/parcel_labels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

// Boost 1.74's interpolator calls isnan without its namespace.
using std::isnan;  // NOLINT(misc-unused-using-decls)
#include <boost/math/interpolators/pchip.hpp>

namespace groutflow::radial {
namespace {

using Values = std::vector<double>;

/// The grout that can flow in each cell.
Values channel_volumes(const Problem& problem, const State& state) {
  Values volumes(problem.mesh.cells());
  for (std::size_t cell = 0; cell < volumes.size(); ++cell) {
    volumes[cell] =
        problem.mesh.area(cell, problem.definition.borehole.radius, state.penetration()) *
        std::max(channel_of(problem, state, cell + 1), 1e-9 * state.peak_aperture);
  }
  return volumes;
}

/// The sums of the cells inside each face. They rise strictly, as an interpolator needs.
Values sums_inside(const Values& cells) {
  Values sums{0};
  for (const double cell : cells)
    sums.push_back(std::max(sums.back() + cell, std::nextafter(sums.back(), infinity)));
  return sums;
}

/// The flow of one step through the moving cells, taken as steady. Times are shares of the step.
class StepFlow {
 public:
  StepFlow(const Problem& problem, const State& from, const State& end)
      : before_(channel_volumes(problem, from)),
        after_(channel_volumes(problem, end)),
        passed_(before_.size() + 1) {
    Values consumed;
    for (std::size_t cell = 0; cell < before_.size(); ++cell)
      consumed.push_back(problem.loss_law.consumed_per_loss() * end.losses[cell + 1].lost);
    consumed_inside_ = sums_inside(consumed);
    for (std::size_t cell = before_.size(); cell-- > 0;)
      passed_[cell] = passed_[cell + 1] + (after_[cell] - before_[cell]) + consumed[cell];
  }

  struct Path {
    double lost_behind = 0;  ///< in this step
    /// Where the parcel stood as the step began: a cell, and a fraction of it. A parcel that has
    /// entered since has the hole's wall.
    std::size_t cell = 0;
    double fraction = 0;
  };

  /// Follows a parcel back in time. The front is a point of stagnation, so the middle of the last
  /// cell stands for it.
  [[nodiscard]] Path back_from(std::size_t face) const {
    const bool at_front = face == before_.size();
    Path path =
        at_front || passed_[face] > 0 ? Path{0, face - 1, at_front ? 0.5 : 1} : Path{0, face, 0};
    for (double left = 1;;) {
      const double flow = at(passed_, path.cell, path.fraction);
      const double goal = flow > 0 ? 0 : 1;
      const double start = path.fraction;
      // Across a cell the flow is linear, so it changes exponentially along the path.
      const double ratio = at(passed_, path.cell, goal) / flow;
      const double mean_flow =
          flow * (std::abs(ratio - 1) < 1e-6 ? 1 : (ratio - 1) / std::log(ratio));
      const double per_volume = flow != 0 && ratio > 0 ? (start - goal) / mean_flow : infinity;
      const double first_time = std::min(per_volume * volume(path.cell, left), left);
      const double mean_volume = volume(path.cell, left - first_time / 2);
      const double time = std::min(per_volume * mean_volume, left);
      path.fraction = time < left ? goal : moved_back(path, time / mean_volume);
      path.lost_behind += time * at(consumed_inside_, path.cell, (start + path.fraction) / 2);
      left -= time;
      if (!(left > 0) || (flow > 0 && path.cell == 0)) return path;
      path.cell = flow > 0 ? path.cell - 1 : path.cell + 1;
      path.fraction = 1 - goal;
    }
  }

  [[nodiscard]] const Values& before() const { return before_; }
  [[nodiscard]] const Values& after() const { return after_; }

 private:
  static double at(const Values& by_face, std::size_t cell, double fraction) {
    return (1 - fraction) * by_face[cell] + fraction * by_face[cell + 1];
  }
  [[nodiscard]] double volume(std::size_t cell, double time) const {
    return before_[cell] + time * (after_[cell] - before_[cell]);
  }
  /// The place within the same cell, a time earlier. `span` is that time over the cell's volume.
  [[nodiscard]] double moved_back(const Path& path, double span) const {
    const double spreading = std::max((passed_[path.cell + 1] - passed_[path.cell]) * span, -50.0);
    const double slowing = std::abs(spreading) < 1e-9 ? 1 : -std::expm1(-spreading) / spreading;
    return std::clamp(path.fraction - at(passed_, path.cell, path.fraction) * span * slowing, 0.0,
                      1.0);
  }

  Values before_;
  Values after_;
  Values passed_;  ///< by face
  Values consumed_inside_;
};

double log_time(const Moment& from, double duration) {
  return std::log1p(duration / from.since_start);
}

}  // namespace

double predicted_earlier_share(const FaceLabel& label, const Moment& from, double duration) {
  const double odds =
      label.odds * std::exp(std::clamp(label.trend * log_time(from, duration), -1.0, 1.0));
  return odds / (1 + odds);
}

double trace_labels(const Problem& problem, const State& from, double duration, State& end) {
  const std::size_t front = problem.front_node();
  end.labels.assign(front + 1, {});
  if (from.labels.empty()) return 0;

  const StepFlow flow(problem, from, end);
  const Values old_inside = sums_inside(flow.before());
  const Values inside = sums_inside(flow.after());
  Values old_lost;
  for (const FaceLabel& label : from.labels) old_lost.push_back(label.lost_behind);
  const double old_greatest = old_lost.back();
  const boost::math::interpolators::pchip<Values> lost_before(Values(old_inside),
                                                              std::move(old_lost));

  double miss = 0;
  for (std::size_t face = 1; face <= front; ++face) {
    const StepFlow::Path path = flow.back_from(face);
    const double foot = std::lerp(old_inside[path.cell], old_inside[path.cell + 1], path.fraction);
    // All that is inside the face, or was lost there.
    const double held =
        std::max(end.volume() - (face < front ? end.integrals[face] : 0), inside[face]);
    const double lost =
        path.lost_behind + (foot < old_inside.back() ? lost_before(foot) : old_greatest);
    FaceLabel& label = end.labels[face];
    label.lost_behind =
        std::min(std::max(lost, end.labels[face - 1].lost_behind), held - inside[face]);
    const double later = inside[face] + label.lost_behind;
    label.odds = std::max(held / later - 1, 0.0);
    const FaceLabel& old = from.labels[face];
    constexpr double negligible = 1e-8;
    if (std::min(label.odds, old.odds) > negligible)
      label.trend = std::log(label.odds / old.odds) / log_time(from.now, duration);
    const double predicted = held * (1 - predicted_earlier_share(old, from.now, duration));
    miss += std::abs(predicted / later - 1) * flow.after()[face - 1];
  }
  return miss / inside.back();
}

}  // namespace groutflow::radial
