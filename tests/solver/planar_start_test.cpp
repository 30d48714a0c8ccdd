#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "postproc/warnings.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

// The flow near a hole, which the grid cannot resolve. All data is synthetic.
namespace groutflow::test::planar_start_test {
namespace {

Overrides on_plane(Overrides keys, double radius, int cells, const std::string& more = "") {
  keys.push_back(
      fmt::format("plane={{size: {} m, cell: {} m{}}}", 2.6 * radius, radius / cells, more));
  return keys;
}

bool warns_of(const Case& c, const RunResult& run, const std::string& words) {
  return std::ranges::any_of(warnings_of(c, run), [&](const std::string& warning) {
    return warning.find(words) != std::string::npos;
  });
}

}  // namespace

TEST_CASE("a split under a set pressure starts as slowly in the plane as it does radially",
          "[solver][planar]") {
  const std::string soil = GENERATE("clay", "sand");
  const int cells = GENERATE(5, 12, 22);
  const Overrides keys{"fracture.soil=" + soil, "grout.viscosity=8 Pa s", "stop.time=7 min",
                       "injection={pressure: 150 kPa, rate: 30 L/min}"};
  const Sample radial = final_state(bed_case(keys));
  const Sample planar = final_state(bed_case(on_plane(keys, radial.radius, cells)));
  CAPTURE(soil, cells);
  CHECK_THAT(planar.radius, near(radial.radius, 0.01));
  CHECK_THAT(planar.volume, near(radial.volume, 0.02));
}

TEST_CASE("a silicate grout on the age clock spreads alike on any grid, and warns of fingers",
          "[solver][planar]") {
  const Overrides keys{GENERATE("fracture.soil=constant", "fracture.soil=sand",
                                "fracture={model: rigid, aperture: 5 mm}"),
                       "grout={preset: 'cs-2:1', clock: age}", "injection.rate=15 L/min",
                       "stop.volume=40 L"};
  const Sample radial = final_state(bed_case(keys));
  for (const int cells : {12, 50}) {
    const Case c = bed_case(on_plane(keys, radial.radius, cells));
    const RunResult run = solved(c);
    CHECK_THAT(run.history.back().radius, near(radial.radius, 0.002));
    CHECK_THAT(run.history.back().pressure, near(radial.pressure, 0.005));
    CHECK(warns_of(c, run, "fingers"));
  }
}

TEST_CASE("probes and stops are right while the front is within a few cells", "[solver][planar]") {
  const auto [ground, keys] = GENERATE(table<Case (*)(const Overrides&), Overrides>(
      {{rigid_case, {"injection.rate=1 L/min", "stop.radius=0.25 m"}},
       {bed_case, {"injection.rate=10 L/min", "stop.opening=0.8 mm"}}}));
  Overrides probed = keys;
  probed.emplace_back("output.probes=[0.06 m, 0.12 m]");
  const Sample radial = final_state(ground(probed));
  const Sample planar = final_state(ground(on_plane(probed, 2, 10)));
  CHECK_THAT(planar.time, near(radial.time, 0.02));
  for (const std::size_t i : {0U, 1U})
    CHECK_THAT(planar.probes[i].pressure, near(radial.probes[i].pressure, 0.01));
}

TEST_CASE("holes that come to rest in turn are not said to have set", "[solver][planar]") {
  const Case c = rigid_case({"grout.yield_stress=10 Pa", "injection.pressure=0.1 MPa",
                             "plane={size: [6 m, 3 m], cell: 0.2 m, order: in_turn, holes: "
                             "[{position: [-0.7 m, 0]}, {position: [0.7 m, 0]}]}"});
  CHECK_FALSE(warns_of(c, solved(c), "no pump gives"));
}

TEST_CASE("a hole beside a shut part of its joint is warned of", "[solver][planar]") {
  const double edge = GENERATE(0.1, 0.6);
  Case c =
      rigid_case({"injection.rate=1 L/min", "stop.time=5 s", "plane={size: 3 m, cell: 0.1 m}"});
  Plane& plane = c.plane.value();
  plane.apertures = [&](const Window& window) {
    std::vector<double> apertures(window.cells());
    for (std::size_t k = 0; k < apertures.size(); ++k)
      apertures[k] = plane.grid.x(window.x + static_cast<int>(k) % window.width) < edge ? 2e-4 : 0;
    return apertures;
  };
  const RunResult run = solved(c);
  CHECK(warns_of(c, run, "shut within two cells") == (edge < 0.2));
  CHECK(run.plane.value().extent.x_max < edge + 1e-9);
}

TEST_CASE("grout that has jacked the joint at a hole does not leap out as the pump stops",
          "[solver][planar]") {
  // The roughness leaves the start to the grid, which cannot do better than the ring's 2.6 cells.
  const Overrides keys{
      "fracture={model: bed, soil: constant, bed_coefficient: 10 MPa/m, aperture: 0.2 mm}",
      "grout={viscosity: 0.1 Pa s, yield_stress: 20 Pa}",
      "injection.stages=[{duration: 12 s, rate: 5 L/min}, {duration: 1 s, rate: 0}]"};
  const double radial = final_state(bed_case(keys)).radius;
  const Case c =
      bed_case(on_plane(keys, 2, 10, ", roughness: {sigma: 0, correlation_length: 5 m}"));
  CHECK(std::abs(final_state(c).radius - radial) < 2 * 0.2);
}

TEST_CASE("a silicate grout can split the ground beside earlier grout", "[solver][planar]") {
  const RunResult run = solved(bed_case(
      {"fracture.soil=sand", "grout={preset: 'cs-1:1', clock: age}", "injection.rate=200 L/min",
       "stop.volume=20 L", "plane={size: [9 m, 6 m], cell: 0.2 m, order: in_turn}",
       "plane.holes=[{position: [-1.2 m, 0]}, {position: [1.4 m, 0]}]"}));
  CHECK_THAT(run.history.back().volume, near(0.04, 1e-5));
}

TEST_CASE("the grid alone carries ages as the radial solver does", "[solver][planar]") {
  // A joint that is given a roughness has no radial start.
  const Overrides keys{"grout.viscosity={law: exponential, initial: 14 mPa s, time_scale: 4 min}",
                       "grout.clock=age", "injection.rate=2 L/min", "stop.time=10 min"};
  const Sample radial = final_state(rigid_case(keys));
  const RunResult run = solved(rigid_case(
      on_plane(keys, radial.radius, 25, ", roughness: {sigma: 0, correlation_length: 5 m}")));
  CHECK(run.newton_iterations > 0);
  CHECK_THAT(run.history.back().pressure, near(radial.pressure, 0.01));
}

TEST_CASE("a hole in a bed is not softened by another far away", "[solver][planar]") {
  const Overrides keys{"fracture.soil=clay", "grout={viscosity: 2 Pa s, yield_stress: 20 Pa}",
                       "injection.rate=10 L/min", "stop.time=3 min"};
  const Sample radial = final_state(bed_case(keys));
  Overrides pair = keys;
  pair.push_back(
      fmt::format("plane={{size: [{} m, {} m], cell: {} m, holes: [{{position: [{} m, 0]}}, "
                  "{{position: [{} m, 0], injection: {{rate: 40 L/min}}}}]}}",
                  8 * radial.radius, 4 * radial.radius, radial.radius / 16, -2.5 * radial.radius,
                  2 * radial.radius));
  const HoleReading first = final_state(bed_case(pair)).holes.front();
  CHECK_THAT(first.radius, near(radial.radius, 0.01));
  CHECK_THAT(first.pressure - 1e5, near(radial.pressure - 1e5, 0.02));
}

TEST_CASE("a cell that is too coarse for its joint is warned of", "[solver][planar]") {
  const double cell = GENERATE(0.15, 0.05);
  const Case c = rigid_case(
      {"injection.pressure=1 MPa", "stop.radius=1.6 m",
       fmt::format(
           "plane={{size: 6 m, cell: {} m, roughness: {{sigma: 0.5, correlation_length: 0.5 m}}}}",
           cell)});
  const RunResult run = solved(c);
  // The root mean square of the change over a cell, by the field's covariance.
  CHECK_THAT(run.plane.value().aperture_variation,
             near(0.5 * std::sqrt(2 - 2 * std::exp(-cell * cell / 0.25)), 0.2));
  CHECK(warns_of(c, run, "too coarse for this joint") == (cell > 0.1));
}

}  // namespace groutflow::test::planar_start_test
