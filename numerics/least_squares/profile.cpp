#include "numerics/least_squares/profile.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/least_squares/least_squares.hpp"

// A minimum under a penalty on the output lies on the profile, at whatever value the output then
// has. The penalty's value for the next point comes from the Gauss-Newton model at the last, as in
// Newton's method, and is kept within a bracket once a point has passed the threshold.
namespace groutflow {
namespace {

using Vector = std::vector<double>;

constexpr int most_points = 30;
constexpr double longest_step = 0.35;

/// The end is found once it lies within this share of the way from the best fit.
constexpr double end_tolerance = 0.04;
/// The tolerance of each minimisation, as a fraction of the threshold.
constexpr double gain_tolerance = 0.01;
/// The penalty, as a multiple of the threshold, when the output misses its target by the interval's
/// half-width.
constexpr double penalty_stiffness = 100;

ProfilePoint kept(const Iterate& at) { return {at.point, at.value.outputs, at.squares}; }

class ProfileSearch {
 public:
  ProfileSearch(const SquaresProblem& problem, const Iterate& best, const ProfileGoal& goal)
      : problem_(problem),
        goal_(goal),
        origin_(best.value.outputs[goal.output]),
        limit_(best.squares + goal.threshold),
        at_(best),
        furthest_inside_(kept(best)) {}

  ProfileEnd run(const Vector& seed) && {
    if (!seed.empty()) start_from(seed);
    while (goal_.half_width > 0) {
      const Forecast next = forecast(steps_from(at_.point, longest_step), outer_aim_);
      const double here = distance(at_.value.outputs);
      const double ahead = distance(next.end.outputs) - here;
      // The comparison with the half-width serves a best fit that lies on a face of the cube.
      const double close = std::max(end_tolerance * here, 1e-3 * goal_.half_width);
      if (std::abs(ahead) <= close) return finish(next.end, true);
      if (std::ssize(points_) == most_points) return finish(furthest_inside_, false);
      minimise(safeguarded(next.aim));
      const bool stuck = distance(at_.value.outputs) - here < 1e-3 * ahead;
      if (ahead > 0 && stuck && at_.squares <= limit_) return finish(furthest_inside_, false);
    }
    return finish(furthest_inside_, true);
  }

 private:
  /// The output's distance from its best-fit value, positive towards the goal's side.
  [[nodiscard]] double distance(const Vector& outputs) const {
    return goal_.side * (outputs[goal_.output] - origin_);
  }

  [[nodiscard]] Penalty penalty(double aim) const {
    return {goal_.output, origin_ + goal_.side * aim,
            std::sqrt(penalty_stiffness * goal_.threshold) / goal_.half_width};
  }

  void start_from(const Vector& seed) {
    // Near the best fit, its own Jacobian is the better guide.
    if (goal_.half_width > 0 && has_current_jacobian(problem_, {seed, {}, 0, at_.jacobian})) return;
    Iterate start = evaluate(problem_, seed);
    if (start.squares == infinity) return;
    start.jacobian = at_.jacobian;
    at_ = std::move(start);
    goal_.half_width = std::max(goal_.half_width, distance(at_.value.outputs));
    if (goal_.half_width > 0) minimise(distance(at_.value.outputs));
  }

  void minimise(double aim) {
    Minimum found = least_squares(problem_, std::move(at_), {gain_tolerance * goal_.threshold, 0},
                                  penalty(aim));
    at_ = std::move(found.at);
    points_.push_back(kept(at_));
    if (at_.squares > limit_) {
      outer_aim_ = aim;
      // A search that did not converge has not shown that nothing fits out there.
      outer_converged_ = found.converged;
      return;
    }
    inner_aim_ = aim;
    if (distance(at_.value.outputs) > distance(furthest_inside_.outputs))
      furthest_inside_ = points_.back();
  }

  /// Bisects where the model points at an end of the bracket.
  [[nodiscard]] double safeguarded(double aim) const {
    if (outer_aim_ == infinity) return aim;
    const double share = (aim - inner_aim_) / (outer_aim_ - inner_aim_);
    return share > 0.03 && share < 0.97 ? aim : (inner_aim_ + outer_aim_) / 2;
  }

  struct Forecast {
    double aim = 0;
    ProfilePoint end;
  };

  /// Where the model reaches the threshold, or the furthest that the bounds and `last_aim` allow.
  [[nodiscard]] Forecast forecast(const StepBounds& bounds, double last_aim) const {
    const Quadratic model(at_);
    const auto step_for = [&](double aim) {
      return model.with(penalty(aim), at_).minimum(bounds, gain_tolerance * goal_.threshold);
    };
    const Vector& slopes = at_.jacobian.outputs[goal_.output];
    double reach = 0;
    for (const double slope : slopes) reach += std::abs(slope);
    double low = inner_aim_;
    double high = std::min(last_aim, inner_aim_ + reach + 10 * goal_.half_width);
    for (int halving = 0; halving < 40; ++halving) {
      const double aim = (low + high) / 2;
      const Vector step = step_for(aim);
      // An aim far beyond the longest step would draw the next minimum past it.
      const double shortfall = aim - distance(at_.value.outputs) - goal_.side * dot(slopes, step);
      const bool too_far =
          shortfall > 0.05 * goal_.half_width &&
          std::ranges::any_of(step, [](double part) { return std::abs(part) >= longest_step; });
      (at_.squares + model.change(step) <= limit_ && !too_far ? low : high) = aim;
    }
    Forecast next{low, kept(at_)};
    const Vector step = step_for(low);
    next.end.point = after_step(at_.point, step);
    next.end.squares += model.change(step);
    for (std::size_t i = 0; i < next.end.outputs.size(); ++i)
      next.end.outputs[i] += dot(at_.jacobian.outputs[i], step);
    return next;
  }

  /// A face holds the end back if the model gets further with that face moved out.
  [[nodiscard]] std::vector<int> binding_faces(const ProfilePoint& end) const {
    std::vector<int> faces(end.point.size());
    for (std::size_t axis = 0; axis < faces.size() && goal_.half_width > 0; ++axis) {
      if (end.point[axis] > 0 && end.point[axis] < 1) continue;
      StepBounds bounds = steps_from(at_.point, longest_step);
      const double within = distance(forecast(bounds, infinity).end.outputs);
      const bool upper = end.point[axis] == 1;
      (upper ? bounds.upper : bounds.lower)[axis] += upper ? longest_step : -longest_step;
      const double beyond = distance(forecast(bounds, infinity).end.outputs);
      if (beyond - within > end_tolerance * std::max(within, 0.1 * goal_.half_width))
        faces[axis] = upper ? 1 : -1;
    }
    return faces;
  }

  ProfileEnd finish(ProfilePoint end, bool found) {
    if (distance(end.outputs) < distance(furthest_inside_.outputs)) end = furthest_inside_;
    std::vector<int> faces = binding_faces(end);
    return {std::move(end), std::move(points_), std::move(faces), found && outer_converged_};
  }

  const SquaresProblem& problem_;
  ProfileGoal goal_;
  double origin_;
  double limit_;
  Iterate at_;
  ProfilePoint furthest_inside_;
  std::vector<ProfilePoint> points_;
  /// The penalty's values, as distances, that last gave a point under and over the threshold.
  double inner_aim_ = 0;
  double outer_aim_ = infinity;
  bool outer_converged_ = true;
};

}  // namespace

ProfileEnd follow_profile(const SquaresProblem& problem, const Iterate& best,
                          const ProfileGoal& goal, const Vector& seed) {
  return ProfileSearch(problem, best, goal).run(seed);
}

}  // namespace groutflow
