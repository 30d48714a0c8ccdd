#include "numerics/least_squares/problem.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// A difference along a ridge is at most this many of the problem's steps, and this share of the
/// cube.
constexpr double longest_difference = 20;
constexpr double widest_difference = 0.25;

/// A Jacobian serves within this many of the problem's steps.
constexpr double jacobian_range = 5;

/// A direction that moves its own axis and those of earlier directions, and no others.
struct Direction {
  std::size_t axis = 0;
  Vector move;
  bool central = false;
};

/// By Gram-Schmidt orthogonalisation of the Jacobian's columns, with the greatest first.
std::vector<Direction> conjugate_directions(const Vector& steps, Matrix slopes) {
  std::vector<Direction> directions;
  for (std::size_t axis = 0; axis < steps.size(); ++axis) {
    directions.push_back({axis, Vector(steps.size())});
    directions.back().move[axis] = steps[axis];
  }
  if (slopes.empty()) return directions;
  for (std::size_t axis = 0; axis < steps.size(); ++axis) {
    for (double& slope : slopes[axis]) slope *= steps[axis];
  }
  const auto strength = [&slopes](const Direction& one) {
    return dot(slopes[one.axis], slopes[one.axis]);
  };
  for (auto next = directions.begin(); next != directions.end(); ++next) {
    std::iter_swap(next, std::ranges::max_element(next, directions.end(), {}, strength));
    const double own = strength(*next);
    for (auto later = next + 1; later != directions.end() && own > 0; ++later) {
      const double shared = dot(slopes[later->axis], slopes[next->axis]) / own;
      add_multiple(slopes[later->axis], -shared, slopes[next->axis]);
      add_multiple(later->move, -shared, next->move);
    }
  }
  const double greatest = strength(directions.front());
  for (Direction& one : directions) {
    double factor = strength(one) > 0 ? std::sqrt(greatest / strength(one)) : infinity;
    for (std::size_t axis = 0; axis < steps.size(); ++axis) {
      const double most = std::min(longest_difference * steps[axis], widest_difference);
      if (one.move[axis] != 0) factor = std::min(factor, most / std::abs(one.move[axis]));
    }
    for (double& part : one.move) part *= factor;
    one.central = factor > jacobian_range;
  }
  return directions;
}

/// The change between two points along a direction. One of them may be the iterate itself.
struct Difference {
  Vector move;
  Evaluation change;
};

Difference difference_along(const SquaresProblem& problem, const Iterate& at,
                            const Direction& direction) {
  const auto beside = [&](double sign, bool clamped) {
    Vector point = at.point;
    add_multiple(point, sign, direction.move);
    const bool inside = std::ranges::all_of(point, [](double x) { return x >= 0 && x <= 1; });
    for (double& x : point) x = std::clamp(x, 0.0, 1.0);
    return inside || clamped ? evaluate(problem, std::move(point)) : Iterate{};
  };
  Iterate ahead = beside(1, false);
  Iterate behind = direction.central || ahead.squares == infinity ? beside(-1, false) : Iterate{};
  // In a corner of the cube both ways may lead out. The direction's own axis can still move.
  if (ahead.squares == infinity && behind.squares == infinity)
    ahead = beside(at.point[direction.axis] < 0.5 ? 1 : -1, true);
  const Iterate& to = ahead.squares < infinity ? ahead : at;
  const Iterate& from = behind.squares < infinity ? behind : at;
  Difference difference{to.point, to.value};
  add_multiple(difference.move, -1, from.point);
  add_multiple(difference.change.residuals, -1, from.value.residuals);
  add_multiple(difference.change.outputs, -1, from.value.outputs);
  return difference;
}

Vector steps_at(const SquaresProblem& problem, const Vector& point) {
  Vector steps;
  for (std::size_t axis = 0; axis < point.size(); ++axis)
    steps.push_back(problem.step(axis, point[axis]));
  return steps;
}

}  // namespace

Iterate evaluate(const SquaresProblem& problem, Vector point) {
  std::optional<Evaluation> value = problem.evaluate(point);
  const double squares = value ? dot(value->residuals, value->residuals) : infinity;
  if (!value || !std::isfinite(squares)) return {std::move(point)};
  return {std::move(point), std::move(*value), squares};
}

Jacobian differentiate(const SquaresProblem& problem, const Iterate& at) {
  const std::size_t size = at.point.size();
  const Evaluation none{Vector(at.value.residuals.size()), Vector(at.value.outputs.size())};
  std::vector<Evaluation> slopes(size, none);
  for (const Direction& direction :
       conjugate_directions(steps_at(problem, at.point), at.jacobian.residuals)) {
    auto [move, change] = difference_along(problem, at, direction);
    if (move[direction.axis] == 0) continue;
    // Forward substitution: the derivatives along the other axes that moved are known already.
    for (std::size_t axis = 0; axis < size; ++axis) {
      add_multiple(change.residuals, -move[axis], slopes[axis].residuals);
      add_multiple(change.outputs, -move[axis], slopes[axis].outputs);
    }
    add_multiple(slopes[direction.axis].residuals, 1 / move[direction.axis], change.residuals);
    add_multiple(slopes[direction.axis].outputs, 1 / move[direction.axis], change.outputs);
  }
  const bool first_guess = at.jacobian.residuals.empty() && size > 1;
  Jacobian jacobian{first_guess ? Vector() : at.point, {}, Matrix(none.outputs.size())};
  for (Evaluation& slope : slopes) {
    jacobian.residuals.push_back(std::move(slope.residuals));
    for (std::size_t i = 0; i < slope.outputs.size(); ++i)
      jacobian.outputs[i].push_back(slope.outputs[i]);
  }
  return jacobian;
}

bool has_current_jacobian(const SquaresProblem& problem, const Iterate& at) {
  const Vector& taken = at.jacobian.point;
  for (std::size_t axis = 0; axis < taken.size(); ++axis) {
    const double range = jacobian_range * problem.step(axis, taken[axis]);
    if (std::abs(at.point[axis] - taken[axis]) > range) return false;
  }
  return !taken.empty();
}

}  // namespace groutflow
