#include "solver/radial/richardson.hpp"

#include <array>
#include <cmath>

#include "solver/petsc/dense_system.hpp"
#include "solver/radial/solve.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::richardson_test {
namespace {

/// A run whose radius is out by `error` times (10 / cells) to the `order`.
RunResult run_with_error(int cells, double order, double error) {
  RunResult run;
  run.stop_reason = StopReason::time;
  run.radial_cells = cells;
  Sample& last = run.history.emplace_back();
  last.time = last.volume = 1;
  last.radius = 1 + error * std::pow(10.0 / cells, order);
  return run;
}

}  // namespace

TEST_CASE("the estimate is within a factor of two of an error of first or second order",
          "[solver]") {
  const double order = GENERATE(1.0, 1.5, 2.0);
  const int other_cells = GENERATE(5, 20);
  const DiscretisationError error =
      radial::richardson_error(run_with_error(10, order, 1e-4),
                               run_with_error(other_cells, order, 1e-4))
          .value();
  CHECK(error.radius > 0.5e-4);
  CHECK(error.radius < 2.001e-4);
  CHECK(error.volume == 0);
}

TEST_CASE("a run that failed gives no estimate", "[solver]") {
  RunResult failed = run_with_error(5, 2, 0);
  failed.stop_reason = StopReason::failed;
  CHECK_FALSE(radial::richardson_error(run_with_error(10, 2, 0), failed).has_value());
}

TEST_CASE("a run that is interrupted on a later mesh keeps its first", "[solver]") {
  const Case c = bed_case({"injection.rate=5 L/min", "stop.time=1 min"});
  bool ended = false;
  const RunResult run =
      solve_radial(c, Ranks::alone(), [&ended](const Sample& latest, const auto& so_far) {
        ended = latest.time == 60 && so_far().stop_reason == StopReason::running;
        return !ended;
      });
  CHECK(ended);
  CHECK(run.stop_reason == StopReason::interrupted);
  CHECK_THAT(run.history.back().volume, near(0.005, 1e-9));
}

TEST_CASE("a dense system is solved with pivoting, also after a singular one", "[solver]") {
  DenseSystem system;
  system.reset(2);
  system.row(0)[0] = system.row(1)[0] = 1;
  CHECK_FALSE(system.factor());
  system.reset(2);
  system.row(0)[1] = 2;
  system.row(1)[0] = 4;
  system.row(1)[1] = 1;
  REQUIRE(system.factor());
  std::array values{6.0, 7.0};
  system.solve(values);
  CHECK(values == std::array{1.0, 3.0});
}

}  // namespace groutflow::test::richardson_test
