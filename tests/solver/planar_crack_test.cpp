#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/planar/elastic/equations.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plane_snapshots.hpp"
#include "tests/support/plane_steps.hpp"
#include "tests/support/random_case.hpp"

// Elastic ground that is split in a plane.
namespace groutflow::test::planar_crack_test {
namespace {

using namespace planar;

Case crack_case(const Overrides& more) {
  Overrides keys{"fracture={model: elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25}",
                 "ground.normal_stress=1 MPa", "injection.rate=20 L/min", "stop.time=600 s"};
  keys.insert(keys.end(), more.begin(), more.end());
  return bed_case(keys);
}

}  // namespace

TEST_CASE("the FFT gives the sum over the cells' influences", "[solver][planar]") {
  const Grid grid({23, 40, 0.5}, Ranks::alone());
  Convolution convolution(grid, 3e9);
  RandomGenerator random(2);
  for (const int last_row : {7, 39}) {
    std::vector<std::size_t> cells;
    std::vector<double> openings;
    grid.for_owned([&](std::size_t k) {
      if (grid.column(k) < 3 || grid.row(k) > last_row || random.uniform(0, 1) < 0.5) return;
      cells.push_back(k);
      openings.push_back(random.uniform(0, 1e-3));
    });
    std::vector<double> pressures = openings;
    convolution.select(cells);
    convolution.apply(pressures);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < cells.size(); ++j)
        sum += openings[j] * influence(grid.column(cells[i]) - grid.column(cells[j]),
                                       grid.row(cells[i]) - grid.row(cells[j]));
      CHECK(std::abs(pressures[i] - 3e9 / 0.5 * sum) < 1e-6);
    }
  }
}

TEST_CASE("the mean over a cell that the front cuts is that of its parts", "[solver][planar]") {
  constexpr int parts = 300;
  RandomGenerator random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const double angle = trial == 0 ? 0 : random.uniform(0, 2 * pi);
    const double distance = random.uniform(-1.5, 1.5);
    const double power = random.uniform(0.5, 1);
    double sum = 0;
    for (int i = 0; i < parts; ++i) {
      for (int j = 0; j < parts; ++j) {
        const double ahead = std::cos(angle) * ((2 * i + 1.0) / parts - 1) +
                             std::sin(angle) * ((2 * j + 1.0) / parts - 1);
        sum += std::pow(std::max(distance - ahead, 0.0), power) / (parts * parts);
      }
    }
    const CutCell cut(2, {std::cos(angle), std::sin(angle)});
    CHECK(std::abs(cut.mean_power(distance, power).value - sum) < 1e-4);
  }
}

TEST_CASE("the product with a crack's Jacobian matches finite differences", "[solver][planar]") {
  const std::string grout =
      GENERATE("grout={viscosity: 0.1 Pa s}",
               "grout={consistency: 0.3 Pa s^n, flow_index: 0.7, yield_stress: 1 Pa}");
  const Control control = GENERATE(Control::rate, Control::pressure, Control::gin);
  CAPTURE(grout, control);
  const Case c = crack_case(
      {grout, "grout.density=1800 kg/m3", "fracture.toughness=0.3 MPa m^0.5",
       "injection={rate: 20 L/min, pressure: 50 MPa, gin: 1e6 bar L}",
       "plane={size: 20 m, cell: 0.5 m, dip: 40 deg, holes: [{position: [0.1 m, 0.2 m]}]}",
       "plane.layers=[{y: [2 m, 20 m], normal_stress: 1.2 MPa}]"});
  const Domain domain(c, Ranks::alone());
  const State state = stepped_to_area(domain, 60);

  const TimeStep step{{state, state.step / 10, false}, domain, state};
  Tips tips(step);
  Convolution convolution(domain.grid, c.fracture.elastic_ground().plane_modulus());
  CrackEquations equations(step, tips, convolution);
  std::vector<double> unknowns;
  for (const std::size_t k : tips.channel().cells())
    unknowns.push_back(state.volume[k] / state.available_area[k]);
  unknowns.push_back(state.holes.front().rate);
  RandomGenerator random(4);
  std::vector<double> change(unknowns.size());
  std::ranges::transform(unknowns, change.begin(),
                         [&random](double value) { return 1e-7 * value * random.uniform(-1, 1); });

  const auto residuals = [&](double sign) {
    std::vector<double> moved = unknowns;
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += sign * change[i];
    equations.evaluate(moved, {control}, 0);
    return equations.residuals();
  };
  const std::vector<double> above = residuals(1);
  const std::vector<double> below = residuals(-1);
  equations.evaluate(unknowns, {control}, 0);
  std::vector<double> product(unknowns.size());
  equations.multiply(change, product);
  for (std::size_t i = 0; i < product.size(); ++i) {
    CAPTURE(i);
    CHECK(std::abs((above[i] - below[i]) / 2 - product[i]) <
          1e-4 * std::abs(product[i]) + 1e-13 * state.injected());
  }
}

TEST_CASE("a crack in even ground spreads in the plane as it does radially", "[solver][planar]") {
  Overrides keys = GENERATE(
      Overrides{"grout={consistency: 2 Pa s^n, flow_index: 0.4}"},
      Overrides{"grout.viscosity={law: exponential, initial: 50 mPa s, time_scale: 100 s}",
                "grout.clock=elapsed"},
      Overrides{"grout.viscosity={law: exponential, initial: 50 mPa s, time_scale: 15 min}",
                "grout.clock=age"},
      Overrides{"fracture.leak_off=2e-5 m/s^0.5"},
      Overrides{"grout={preset: 'cs-3:1', clock: elapsed}", "injection.pressure=2 MPa",
                "stop.time=1 s"},
      Overrides{"injection.pressure=3 MPa", "fracture.youngs_modulus=1 GPa", "stop.time=20 s"},
      Overrides{"injection.pressure=30 MPa", "injection.gin=2000 bar L", "grout.yield_stress=20 Pa",
                "stop.time=1 h"},
      Overrides{"fracture.toughness=1 MPa m^0.5", "stop=null",
                "injection={stages: [{duration: 300 s, rate: 20 L/min}, "
                "{duration: 3000 s, rate: 0}, {duration: 100 s, rate: 60 L/min}]}"});
  CAPTURE(keys);
  const Sample radial = final_state(crack_case(keys));
  keys.push_back(
      fmt::format("plane={{size: {:e} m, cell: {:e} m}}", 2.5 * radial.radius, radial.radius / 20));
  const RunResult run = solved(crack_case(keys));
  const Sample& planar = run.history.back();
  CHECK_THAT(planar.radius, near(radial.radius, 0.01));
  CHECK_THAT(planar.volume, near(radial.volume, 0.01));
  CHECK_THAT(planar.pressure - 1e6, near(radial.pressure - 1e6, 0.03));
  CHECK_THAT(planar.aperture, near(radial.aperture, 0.03));
  CHECK(std::abs(planar.stress_intensity - radial.stress_intensity) < 1e3);
  CHECK(run.mass_error() < 1e-9);
}

TEST_CASE("the first grout stays at a crack's front, all the way round", "[solver][planar]") {
  const SnapshotRun run = solved_with_snapshots(
      crack_case({"grout={viscosity: 50 mPa s, clock: age}", "plane={size: 30 m, cell: 0.7 m}"}));
  const auto& fields = run.snapshots.back().fields;
  double youngest = infinity;
  for (std::size_t i = 0; i < fields.at("fill").size(); ++i) {
    const double fill = fields.at("fill")[i];
    if (fill > 0 && fill < 0.5) youngest = std::min(youngest, fields.at("age")[i]);
  }
  CHECK_THAT(youngest, near(600, 0.01));
}

// Long after they have met, two near holes act as one with both their rates.
TEST_CASE("the cracks of two holes join, and tend to one round crack", "[solver][planar]") {
  const std::string delay = GENERATE("0 s", "20 s");
  CAPTURE(delay);
  const SnapshotRun run = solved_with_snapshots(
      crack_case({"plane={size: 40 m, cell: 0.7 m, holes: [{position: [-2.5 m, 0 m]}, "
                  "{position: [2.5 m, 0 m], delay: " +
                  delay + "}]}"}));
  const Sample& last = run.result.history.back();
  const Sample one =
      final_state(crack_case({fmt::format("injection.rate={:e} m3/s", last.volume / 600)}));
  CHECK(run.snapshots.back().bodies(0.5) == 1);
  CHECK_THAT(last.radius, near(one.radius, 0.02));
  CHECK_THAT(run.snapshots.back().volume(), near(last.volume, 1e-6));
  CHECK(run.result.mass_error() < 1e-6);
}

TEST_CASE("holes whose cracks meet while small need no more pressure than one alone",
          "[solver][planar]") {
  Overrides keys{"injection.rate=1 L/min", "stop.time=2 min", "fracture.youngs_modulus=5 GPa"};
  const double alone = solved(crack_case(keys)).peak_pressure;
  keys.emplace_back(
      "plane={size: 14 m, cell: 0.5 m, holes: [{position: [-1.7 m, 0 m]}, {position: [1.7 m, 0 "
      "m]}]}");
  CHECK(solved(crack_case(keys)).peak_pressure < 1.3 * alone);
}

TEST_CASE("a hole that lies in a crack takes grout under the breakdown pressure",
          "[solver][planar]") {
  const Case c = crack_case(
      {"fracture.toughness=1 MPa m^0.5", "stop.time=5 min",
       "plane={size: 28 m, cell: 0.6 m, holes: [{position: [-2 m, 0 m]}, {position: [2 m, 0 m], "
       "delay: 4 min, injection: {rate: 5 L/min, pressure: 2 MPa}}]}"});
  REQUIRE(c.breakdown_pressure() > 3e6);
  CHECK_THAT(final_state(c).holes.back().volume, near(5e-3, 1e-6));
}

TEST_CASE("a layer turns a crack back, whichever axis it lies across", "[solver][planar]") {
  const auto extent = [](const std::string& layer) {
    return solved(crack_case({"plane={size: 36 m, cell: 0.8 m, layers: [{" + layer + "}]}"}))
        .plane.value()
        .extent;
  };
  const auto [west, east, south, north] = extent("y: [7.2 m, 99 m], normal_stress: 3 MPa");
  CHECK(north < 0.7 * -south);
  CHECK_THAT(-west, near(east, 1e-4));
  const auto [turned_west, turned_east, turned_south, turned_north] =
      extent("x: [-99 m, -7.2 m], normal_stress: 3 MPa");
  CHECK_THAT(-turned_west, near(north, 1e-4));
  CHECK_THAT(turned_east, near(-south, 1e-4));
  CHECK_THAT(turned_north, near(east, 1e-4));
  const auto [even_west, even_east, even_south, even_north] =
      extent("y: [7.2 m, 99 m], normal_stress: 1 MPa");
  CHECK_THAT(even_north, near(-even_south, 1e-4));
}

}  // namespace groutflow::test::planar_crack_test
