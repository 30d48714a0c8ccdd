#include "numerics/least_squares/profile.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/least_squares/least_squares.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/noise.hpp"

namespace groutflow::test::profile_test {
namespace {

using Values = std::vector<double>;

/// A narrow valley along y = 0.2 + x^2, whose floor rises by one at `error` from x = 0.4. The
/// residuals carry a ripple, as those of an adaptive solver do. The outputs are x and y.
SquaresProblem curved_valley(double error, double last_computable = 1) {
  const auto evaluate = [=](const Values& point) -> std::optional<Evaluation> {
    const double x = point[0];
    const double y = point[1];
    if (x > last_computable) return std::nullopt;
    const double ripple = 0.005 * std::sin(1e5 * x + 3e5 * y);
    return Evaluation{{300 * (y - 0.2 - x * x) - ripple, (x - 0.4) / error + ripple}, point};
  };
  return {evaluate, [](std::size_t, double) { return 0.003; }};
}

Iterate best_of(const SquaresProblem& problem, const Values& start) {
  const Minimum found = least_squares(problem, evaluate(problem, start), {1e-3, 0});
  CHECK(found.converged);
  return found.at;
}

}  // namespace

TEST_CASE("a bounded step meets the conditions of a minimum", "[numerics]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    std::uint64_t drawn = 0;
    const auto draw = [&](std::size_t count) {
      Values values(count);
      for (double& value : values) value = noise(seed, 0, drawn++);
      return values;
    };
    const Iterate at{
        {0, 0.3, 0.9, 1}, {draw(5), {}}, 0, {{}, {draw(5), draw(5), draw(5), draw(5)}, {}}};
    const Quadratic model(at);
    const StepBounds bounds = steps_from(at.point, 0.5);
    const Values step = model.minimum(bounds, 0);
    for (std::size_t axis = 0; axis < step.size(); ++axis) {
      REQUIRE((step[axis] >= bounds.lower[axis] && step[axis] <= bounds.upper[axis]));
      for (const double shift : {-1e-4, 1e-4}) {
        Values other = step;
        other[axis] = std::clamp(step[axis] + shift, bounds.lower[axis], bounds.upper[axis]);
        REQUIRE(model.change(other) >= model.change(step) - 1e-14);
      }
    }
  }
}

TEST_CASE("profiles follow a curved and rough valley to its ends", "[numerics]") {
  const SquaresProblem problem = curved_valley(0.15);
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const Iterate best =
        best_of(problem, {random_fraction(seed, 0, 0), random_fraction(seed, 1, 0)});
    CHECK(best.squares < 0.05);
    for (const int side : {-1, 1}) {
      const double x = 0.4 + side * 0.3;
      for (const std::size_t output : {0U, 1U}) {
        const ProfileEnd end = follow_profile(problem, best, {output, side, 4, 0.25});
        CHECK(end.found);
        CHECK(end.faces == std::vector{0, 0});
        CHECK(std::abs(end.end.outputs[output] - (output == 0 ? x : 0.2 + x * x)) < 0.005);
      }
    }
  }
}

TEST_CASE("a profile names the bound that ends it", "[numerics]") {
  const SquaresProblem problem = curved_valley(1);
  const ProfileEnd end = follow_profile(problem, best_of(problem, {0.4, 0.5}), {0, 1, 4, 0.3});
  CHECK(end.found);
  CHECK(end.faces == std::vector{0, 1});
  CHECK(std::abs(end.end.outputs[0] - std::sqrt(0.8)) < 0.005);
}

TEST_CASE("a profile that meets failing runs does not claim an end", "[numerics]") {
  const SquaresProblem problem = curved_valley(0.15, 0.55);
  const ProfileEnd end = follow_profile(problem, best_of(problem, {0.4, 0.5}), {0, 1, 4, 0.3});
  CHECK_FALSE(end.found);
  CHECK(std::abs(end.end.outputs[0] - 0.55) < 0.01);
}

}  // namespace groutflow::test::profile_test
