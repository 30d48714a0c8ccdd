#include "numerics/least_squares/least_squares.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

using Vector = std::vector<double>;

constexpr int most_iterations = 150;
constexpr double greatest_radius = 0.4;

/// If a step shorter than this fraction of the finite-difference step still fails, the search has
/// reached the model's noise.
constexpr double shortest_step = 0.02;

double length(const Vector& step) {
  double longest = 0;
  for (const double part : step) longest = std::max(longest, std::abs(part));
  return longest;
}

class Search {
 public:
  Search(const SquaresProblem& problem, Iterate start, GainTolerance tolerance,
         const Penalty& penalty)
      : problem_(problem), tolerance_(tolerance), penalty_(penalty), at_(std::move(start)) {}

  Minimum run() && {
    if (at_.squares == infinity) return {std::move(at_), false};
    if (at_.jacobian.residuals.empty()) at_.jacobian = differentiate(problem_, at_);
    bool converged = false;
    for (int iteration = 0; iteration < most_iterations && !converged; ++iteration)
      converged = iterate();
    return {std::move(at_), converged};
  }

 private:
  [[nodiscard]] double merit(const Iterate& one) const {
    return one.squares < infinity ? one.squares + std::pow(penalty_.residual(one), 2) : infinity;
  }

  [[nodiscard]] double least_gain() const {
    return tolerance_.absolute + tolerance_.relative * at_.squares;
  }

  /// The damping keeps a coordinate that changes next to nothing from drifting with the noise.
  [[nodiscard]] Vector step_from(const Iterate& from, const Quadratic& model, double radius) const {
    return model.minimum(steps_from(from.point, radius), least_gain());
  }

  [[nodiscard]] Iterate trial(const Iterate& from, const Vector& step) const {
    Iterate next = evaluate(problem_, after_step(from.point, step));
    next.jacobian = from.jacobian;
    return next;
  }

  /// The second-order correction: a straight step leaves the floor of a curved valley, and a short
  /// second step returns to it.
  void correct(Iterate& next, double radius, double wanted_merit) const {
    if (next.squares == infinity) return;
    const Quadratic model = Quadratic(next).with(penalty_, next);
    const Vector step = step_from(next, model, radius);
    if (merit(next) + model.change(step) > wanted_merit) return;
    Iterate corrected = trial(next, step);
    if (merit(corrected) < merit(next)) next = std::move(corrected);
  }

  [[nodiscard]] bool lost_in_noise(const Vector& step) const {
    for (std::size_t axis = 0; axis < step.size(); ++axis) {
      if (std::abs(step[axis]) > shortest_step * problem_.step(axis, at_.point[axis])) return false;
    }
    return true;
  }

  /// Returns whether the search has converged.
  bool iterate() {
    const bool current = has_current_jacobian(problem_, at_);
    const Quadratic model = Quadratic(at_).with(penalty_, at_);
    const Vector step = step_from(at_, model, radius_);
    const double predicted = -model.change(step);
    if (predicted < least_gain()) {
      if (!current) at_.jacobian = differentiate(problem_, at_);
      return current;
    }
    const double before = merit(at_);
    Iterate next = trial(at_, step);
    if (merit(next) > before - 0.5 * predicted)
      correct(next, length(step) / 4, before - 0.5 * predicted);
    const double ratio = (before - merit(next)) / predicted;
    if (ratio > 0) at_ = std::move(next);
    if (ratio > 0.75) radius_ = std::clamp(2 * length(step), radius_, greatest_radius);
    if (ratio < 0.25 && current) {
      if (lost_in_noise(step)) return true;
      radius_ = length(step) / 3;
    }
    if (ratio < 0.5 && !has_current_jacobian(problem_, at_))
      at_.jacobian = differentiate(problem_, at_);
    return false;
  }

  const SquaresProblem& problem_;
  GainTolerance tolerance_;
  Penalty penalty_;
  Iterate at_;
  double radius_ = greatest_radius;
};

}  // namespace

Minimum least_squares(const SquaresProblem& problem, Iterate start, GainTolerance tolerance,
                      const Penalty& penalty) {
  return Search(problem, std::move(start), tolerance, penalty).run();
}

}  // namespace groutflow
