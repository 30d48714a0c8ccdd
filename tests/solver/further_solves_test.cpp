#include <utility>

#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "workflows/run/analysis.hpp"

// The solves for extra_take and never_refuses, which follow a run between elastic walls.
namespace groutflow::test::further_solves_test {

TEST_CASE("a run interrupted in its further solves keeps its history, and is not complete",
          "[solver]") {
  const std::string joint = "fracture.aperture=0.1 mm";
  const std::string plane = "plane={size: 8 m, cell: 0.4 m}";
  // At a set rate only extra_take needs a solve, and in a crack only never_refuses does.
  Overrides keys = GENERATE_COPY(
      Overrides{joint}, Overrides{joint, plane},
      Overrides{"fracture.toughness=1 MPa m^0.5", "injection.pressure=30 MPa"},
      Overrides{joint, "injection.pressure=3 MPa", "grout.yield_stress=5 Pa"},
      Overrides{joint, "injection.pressure=3 MPa", "grout.yield_stress=5 Pa", plane},
      Overrides{"fracture.joints=[{aperture: 0.1 mm}, {aperture: 0.15 mm}]",
                "injection.rate=30 L/min"},
      Overrides{joint, plane, "plane.holes=[{position: [-1.5 m, 0 m]}, {position: [1.5 m, 0 m]}]"},
      Overrides{joint,
                "injection.stages=[{duration: 10 s}, {duration: 5 s, rate: 0}, {duration: 15 s}]"});
  CAPTURE(keys);
  keys.insert(keys.begin(),
              {"fracture={model: elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25}",
               "ground.normal_stress=1 MPa", "injection.rate=5 L/min", "stop.time=30 s"});
  const Case c = rigid_case(keys);

  int calls = 0;
  const Observer count = [&calls](const auto&...) {
    ++calls;
    return true;
  };
  const Sample last = solve(c, Ranks::alone(), count).history.back();
  const int in_main_run = std::exchange(calls, 0);
  REQUIRE(completed(analyse(c, Ranks::alone(), count).stop_reason));
  const int in_all = calls;
  REQUIRE(in_all > in_main_run);

  for (const int stop_at : {in_main_run + 1, in_all}) {
    CAPTURE(stop_at);
    calls = 0;
    const RunResult run = analyse(c, Ranks::alone(), [&](const Sample&, const auto& so_far) {
      if (++calls < stop_at) return true;
      const RunResult partial = so_far();
      CHECK(partial.stop_reason == StopReason::running);
      CHECK(partial.history.back().radius == last.radius);
      return false;
    });
    CHECK(calls == stop_at);
    CHECK(run.stop_reason == StopReason::interrupted);
    CHECK(run.history.back().radius == last.radius);
  }
}

}  // namespace groutflow::test::further_solves_test
