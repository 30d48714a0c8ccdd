#include <fmt/core.h>

#include <cmath>

#include "solver/solve.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

// The rules that end a run, each tried on both solvers. All data is synthetic.
namespace groutflow::test {
namespace {

/// Adds a plane of that size, if the run is to be planar.
Overrides on_each_solver(Overrides keys, bool planar, double size) {
  if (planar) keys.push_back(fmt::format("plane={{size: {} m, cell: {} m}}", size, size / 80));
  return keys;
}

}  // namespace

TEST_CASE("a low rate that is rising does not meet stop.rate", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(bed_case(
      on_each_solver({"fracture.soil=clay", "grout.viscosity=1.5 Pa s",
                      "injection.pressure=140 kPa", "stop={rate: 100 L/min, radius: 0.9 m}"},
                     planar, 2.4)));
  CHECK(run.stop_reason == StopReason::radius);
  CHECK(run.history.back().rate < 100 / 6e4);
}

TEST_CASE("a ceiling under the water's pressure does not meet stop.rate", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run =
      solved(rigid_case(on_each_solver({"ground.water_pressure=0.4 MPa", "stop.rate=0.1 L/min",
                                        "injection.stages=[{duration: 1 min, pressure: 2 MPa}, "
                                        "{duration: 9 min, pressure: 0.1 MPa}]"},
                                       planar, 8)));
  CHECK(run.stop_reason == StopReason::schedule);
  CHECK(run.history.back().rate == 0);
}

TEST_CASE("a falling rate meets stop.rate, after its wait", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const auto end = [planar](const std::string& wait) {
    return solved(rigid_case(on_each_solver(
        {"injection.pressure=0.5 MPa", "stop.rate=1.1 L/min", "stop.rate_duration=" + wait}, planar,
        8)));
  };
  const RunResult at_once = end("0 s");
  CHECK(at_once.stop_reason == StopReason::rate);
  // By the cubic law, the rate is pi b^3 dp / (6 mu ln(R / r_w)).
  const double radius = 0.03 * std::exp(pi * 8e-12 * 5e5 / (6 * 0.025 * 1.1 / 6e4));
  CHECK_THAT(at_once.history.back().radius, near(radius, 0.02));
  CHECK_THAT(end("20 s").history.back().time, near(at_once.history.back().time + 20, 1e-6));
}

TEST_CASE("the radial solver refuses a planar case", "[solver][control]") {
  const Case c = rigid_case(on_each_solver({"injection.rate=1 L/min", "stop.time=1 s"}, true, 4));
  CHECK_THROWS_WITH(solve_radial(c, Ranks::alone()), mentions("solve()"));
}

}  // namespace groutflow::test
