#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/planar/elastic/contact.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plane_snapshots.hpp"
#include "tests/support/random_case.hpp"
#include "workflows/run/analysis.hpp"

// An open joint between elastic walls, in a plane.
namespace groutflow::test::planar_jacking_test {
namespace {

using namespace planar;

constexpr double closed_aperture = 1e-4;

Case jacked_case(const Overrides& more) {
  Overrides keys{
      "fracture={model: elastic, aperture: 0.1 mm, youngs_modulus: 20 GPa, poissons_ratio: 0.25}",
      "ground={normal_stress: 1 MPa, water_pressure: 0.2 MPa, depth: 40 m, density: 2600 kg/m3}",
      "grout={viscosity: 25 mPa s}", "injection={rate: 5 L/min}", "stop={time: 2 min}"};
  keys.insert(keys.end(), more.begin(), more.end());
  return rigid_case(keys);
}

}  // namespace

TEST_CASE("under any load, no opening is negative and no contact holds tension",
          "[solver][planar]") {
  constexpr double modulus = 3e9;
  const Grid grid({30, 22, 0.5}, Ranks::alone());
  Contact contact(grid, modulus);
  RandomGenerator random(7);
  Field opening = grid.field();
  for (int trial = 0; trial < 12; ++trial) {
    CAPTURE(trial);
    Field load = grid.field(-std::pow(10.0, random.uniform(3, 6)));
    for (int patch = 0; patch < trial % 4; ++patch) {
      const Point middle{random.uniform(-6, 6), random.uniform(-4, 4)};
      grid.for_owned_near(middle, random.uniform(0.3, 2),
                          [&](std::size_t k) { load[k] += random.uniform(0, 2e6); });
    }
    REQUIRE(contact.solve(load, 1e-11, opening));
    double tension = 0;
    double open_stress = 0;
    grid.for_owned([&](std::size_t k) {
      double contact_stress = -load[k];
      grid.for_owned([&](std::size_t j) {
        if (opening[j] > 0)
          contact_stress += modulus / 0.5 * opening[j] *
                            influence(grid.column(k) - grid.column(j), grid.row(k) - grid.row(j));
      });
      tension = std::max(tension, -contact_stress);
      if (opening[k] > 0) open_stress = std::max(open_stress, contact_stress);
    });
    CHECK(std::ranges::min(opening) == 0);
    CHECK(tension < 0.01);
    CHECK(open_stress < 0.01);
  }
}

TEST_CASE("an even joint is jacked in the plane as it is radially", "[solver][planar]") {
  Overrides keys = GENERATE(
      Overrides{}, Overrides{"ground.normal_stress=0.3 MPa"},  // open far ahead of the grout
      Overrides{"grout.yield_stress=6 Pa", "injection.pressure=1.9 MPa", "stop.time=20 min"},
      Overrides{"fracture.leak_off=3e-6 m/s^0.5"},
      Overrides{"grout={viscosity: {law: exponential, initial: 25 mPa s, time_scale: 5 min}, "
                "clock: age}"});
  CAPTURE(keys);
  const RunResult radial = analyse(jacked_case(keys), Ranks::alone());
  const Sample& expected = radial.history.back();
  keys.push_back(fmt::format("plane={{size: {:e} m, cell: {:e} m}}",
                             2.3 * std::max(expected.radius, expected.jacked_radius),
                             expected.radius / 18));
  const RunResult run = analyse(jacked_case(keys), Ranks::alone());
  const Sample& last = run.history.back();
  CHECK(run.newton_iterations > 0);
  CHECK_THAT(last.radius, near(expected.radius, 0.01));
  CHECK_THAT(last.volume, near(expected.volume, 0.02));
  CHECK_THAT(last.pressure, near(expected.pressure, 0.02));
  CHECK_THAT(last.aperture, near(expected.aperture, 0.03));
  CHECK_THAT(last.jacked_radius, near(expected.jacked_radius, 0.03));
  CHECK_THAT(last.ground.heave, near(expected.ground.heave, 0.05));
  CHECK_THAT(last.ground.uplift, near(expected.ground.uplift, 0.03));
  CHECK(std::abs(run.extra_take.value() - radial.extra_take.value()) < 0.02 * expected.volume);
  CHECK(run.never_refuses == radial.never_refuses);
  CHECK(run.mass_error() < 1e-9);
}

TEST_CASE("a jacked joint closes after shut-in, and keeps its grout", "[solver][planar]") {
  const RunResult run = solved(jacked_case(
      {"injection={stages: [{duration: 2 min, rate: 5 L/min}, {duration: 1 h, rate: 0}]}",
       "stop=null", "plane={size: 13 m, cell: 0.3 m}"}));
  const Sample& last = run.history.back();
  CHECK(run.peak_jacked_radius() > 3);
  CHECK(last.jacked_radius == 0);
  CHECK_THAT(run.plane.value().area, near(0.01 / closed_aperture, 1e-6));
}

TEST_CASE("one hole's opening jacks a joint that its neighbour could not", "[solver][planar]") {
  const auto aperture_at_weak_hole = [](const std::string& strong_pump) {
    return final_state(jacked_case({"stop.time=1 min",
                                    "plane={size: [14 m, 10 m], cell: 0.25 m, holes: ["
                                    "{position: [1.5 m, 0 m], injection: {pressure: 0.99 MPa}}, "
                                    "{position: [-1.5 m, 0 m], injection: " +
                                        strong_pump + "}]}"}))
        .holes.front()
        .aperture;
  };
  CHECK_THAT(aperture_at_weak_hole("{pressure: 0.99 MPa}"), near(closed_aperture, 1e-12));
  CHECK(aperture_at_weak_hole("{rate: 5 L/min}") > 1.01 * closed_aperture);
}

// A grid cannot open a joint within a cell of its hole, and would need ten times the pressure.
TEST_CASE("a rough joint is jacked from its first instants", "[solver][planar]") {
  Overrides keys{"fracture.youngs_modulus=0.4 GPa", "grout.viscosity=2 Pa s",
                 "injection.rate=0.5 L/min", "stop.time=5 min"};
  const double even = solved(jacked_case(keys)).peak_pressure;
  keys.emplace_back(
      "plane={size: 5 m, cell: 0.15 m, roughness: {sigma: 0.02, correlation_length: 1 m}}");
  const SnapshotRun run = solved_with_snapshots(jacked_case(keys));
  CHECK_THAT(run.result.peak_pressure, near(even, 0.03));
  CHECK_THAT(run.snapshots.back().volume(), near(run.result.history.back().volume, 1e-6));
}

// The disc stays under a cell in radius, yet a rigid joint would take a fifth less.
TEST_CASE("a jacked disc that is too small for the grid still adds to the take",
          "[solver][planar]") {
  Overrides keys{"fracture.youngs_modulus=2 GPa", "injection={pressure: 1.3 MPa}",
                 "output.probes=[0.05 m]"};
  const RunResult radial = analyse(jacked_case(keys), Ranks::alone());
  const Sample& expected = radial.history.back();
  REQUIRE(expected.jacked_radius < 0.25);
  REQUIRE(radial.extra_take.value() > 0.1 * expected.volume);
  keys.emplace_back(
      "plane={size: 8 m, cell: 0.25 m, roughness: {sigma: 1e-4, correlation_length: 2 m}}");
  const Sample last = final_state(jacked_case(keys));
  CHECK_THAT(last.volume, near(expected.volume, 0.03));
  CHECK_THAT(last.aperture, near(expected.aperture, 0.03));
  CHECK_THAT(last.probes.front().aperture, near(expected.probes.front().aperture, 0.03));
}

TEST_CASE("a joint that closes on a yield-stress grout draws no suction", "[solver][planar]") {
  const RunResult run = solved(jacked_case(
      {"grout.yield_stress=6 Pa", "stop=null", "plane={size: 14 m, cell: 0.4 m}",
       "injection={stages: [{duration: 5 min, rate: 2 L/min}, {duration: 20 min, rate: 0}]}"}));
  REQUIRE(run.history.back().jacked_radius == 0);
  CHECK(std::ranges::min(run.history, {}, &Sample::pressure).pressure > 0.19e6);
}

TEST_CASE("a joint stays shut in a layer that is stronger than the pump", "[solver][planar]") {
  const SnapshotRun run = solved_with_snapshots(jacked_case(
      {"plane={size: 13 m, cell: 0.25 m, layers: [{y: [1 m, 9 m], normal_stress: 20 MPa}]}"}));
  const PlaneSnapshot& last = run.snapshots.back();
  const std::vector<double>& apertures = last.fields.at("aperture");
  const auto layer = apertures.begin() + std::ptrdiff_t{last.grid.rows / 2 + 4} * last.grid.columns;
  CHECK_THAT(*std::max_element(layer, apertures.end()), near(closed_aperture, 1e-6));
  CHECK(*std::max_element(layer - last.grid.columns, layer) > 1.2 * closed_aperture);
  CHECK(run.result.plane.value().extent.y_max > 2);
}

}  // namespace groutflow::test::planar_jacking_test
