#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/analytic/resting_front.hpp"
#include "models/analytic/rigid_joint.hpp"
#include "numerics/quadrature.hpp"
#include "solver/solve.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plane_snapshots.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::planar_test {
namespace {

Overrides with(Overrides overrides, const Overrides& more) {
  overrides.insert(overrides.end(), more.begin(), more.end());
  return overrides;
}

/// A plane a little wider than a spread of that radius, with so many cells across the radius.
std::string plane_for(double radius, int cells, const std::string& more = "") {
  return fmt::format("plane={{size: {} m, cell: {} m{}}}", 2.4 * radius, radius / cells, more);
}

/// The greatest distance of the front from a circle, against its radius.
double off_circle(const RunResult& run, double radius) {
  double worst = 0;
  for (const Point& point : run.plane.value().front)
    worst = std::max(worst, std::abs(std::hypot(point.x, point.y) / radius - 1));
  return worst;
}

/// Two holes 4 m apart, whose grout rests at 0.01 m for each kPa.
RunResult pair_of_holes(double kilopascals, const std::string& order) {
  return solved(
      rigid_case({"grout.yield_stress=10 Pa", fmt::format("injection.pressure={} kPa", kilopascals),
                  "plane={size: [10 m, 6 m], cell: 0.15 m, holes: [{position: [-2 m, 0 m]}, "
                  "{position: [2 m, 0 m]}]}",
                  "plane.order=" + order}));
}

}  // namespace

TEST_CASE("an even, level plane has the radial solver's answer and a round front",
          "[solver][planar]") {
  const std::string ageing =
      "grout.viscosity={law: exponential, initial: 14 mPa s, time_scale: 4 min}";
  const auto [ground, keys] = GENERATE_COPY(table<Case (*)(const Overrides&), Overrides>(
      {{rigid_case, {"injection.pressure=1 MPa"}},
       {rigid_case, {"injection.pressure=0.4 MPa", "grout.yield_stress=5 Pa"}},
       {rigid_case, {"injection.rate=2 L/min", ageing}},
       {rigid_case, {"injection.rate=2 L/min", ageing, "grout.clock=age"}},
       {bed_case, {"injection.rate=20 L/min", "fracture.soil=clay"}}}));
  const Overrides timed = with(keys, {"stop.time=10 min"});
  const Sample radial = final_state(ground(timed));
  const auto error = [&, make = ground](int cells) {
    const RunResult run = solved(make(with(timed, {plane_for(radial.radius, cells)})));
    const Sample& last = run.history.back();
    if (cells == 50) CHECK(off_circle(run, last.radius) < 0.01);
    return std::max({off_circle(run, radial.radius), std::abs(last.radius / radial.radius - 1),
                     std::abs(last.volume / radial.volume - 1),
                     std::abs(last.pressure / radial.pressure - 1),
                     std::abs(last.rate / radial.rate - 1)});
  };
  CAPTURE(keys);
  const double fine = error(50);
  CHECK(fine < 0.01);
  CHECK(fine < error(12));
}

TEST_CASE("a hole's pressure does not depend on its size or place in a cell", "[solver][planar]") {
  const double wall = GENERATE(0.005, 0.05, 0.4);
  const double offset = GENERATE(0.0, 0.037, 0.1);
  const Overrides keys{fmt::format("borehole.radius={} m", wall), "grout.yield_stress=10 Pa",
                       "injection.rate=0.5 L/min", "stop.radius=3 m"};
  const std::string hole = fmt::format(", holes: [{{position: [{0} m, {0} m]}}]", offset);
  CHECK_THAT(final_state(rigid_case(with(keys, {plane_for(3, 15, hole)}))).pressure,
             near(final_state(rigid_case(keys)).pressure, 0.005));
}

TEST_CASE("a short run, a pause and a jacked joint keep to the radial solver", "[solver][planar]") {
  const Overrides keys = GENERATE(
      Overrides{"injection.pressure=1 MPa", "stop.time=2 s"},
      Overrides{"grout.yield_stress=4 Pa",
                "injection={pressure: 1 MPa, stages: [{duration: 1 min, rate: 50 L/min}, "
                "{duration: 1 h, rate: 0}, {duration: 10 s, rate: {from: 0, to: 50 L/min}}]}"},
      Overrides{
          "fracture={model: bed, soil: constant, bed_coefficient: 200 MPa/m, aperture: 40 um}",
          "ground.normal_stress=95 kPa", "injection.pressure=160 kPa", "stop.time=1 min"});
  const Sample radial = final_state(rigid_case(keys));
  const Sample planar = final_state(rigid_case(with(keys, {plane_for(radial.radius, 25)})));
  CHECK_THAT(planar.radius, near(radial.radius, 0.01));
  CHECK_THAT(planar.volume, near(radial.volume, 0.01));
}

TEST_CASE("a planar run ends on each of its stops", "[solver][planar]") {
  constexpr closed_form::RigidJoint joint{0.03, 2e-4};
  const double radius = joint.radius_holding(2e-3);
  const double pressure = joint.newtonian_drive(0.025, 2 / 6e4, radius);
  const auto [stop, reason] = GENERATE_COPY(table<std::string, StopReason>(
      {{"volume=2 L", StopReason::volume},
       {fmt::format("radius={} m", radius), StopReason::radius},
       {fmt::format("pressure={} Pa", pressure), StopReason::pressure},
       {fmt::format("gin={} Pa m3", 2e-3 * pressure), StopReason::gin}}));
  const RunResult run =
      solved(rigid_case({"injection.rate=2 L/min", "stop." + stop, plane_for(radius, 25)}));
  CHECK(run.stop_reason == reason);
  CHECK_THAT(run.history.back().radius, near(radius, 0.01));
}

TEST_CASE("a rising water pressure holds the grout back as a dip would", "[solver][planar]") {
  const RunResult run = solved(rigid_case(
      {"grout.yield_stress=10 Pa", "injection.pressure=150 kPa", "ground.water_pressure=0",
       "plane={size: 6 m, cell: 0.1 m, water_gradient: [0, 30 kPa/m]}"}));
  const Extent& extent = run.plane.value().extent;
  CHECK_THAT(extent.y_max,
             near(0.03 + closed_form::dipping_penetration(1.5e5, 10, 2e-4, 3e4, pi), 0.02));
  CHECK_THAT(-extent.y_min,
             near(0.03 + closed_form::dipping_penetration(1.5e5, 10, 2e-4, 3e4, 0), 0.02));
}

TEST_CASE("the curtain closes when the spreads meet", "[solver][planar]") {
  const RunResult apart = pair_of_holes(150, "in_turn");
  const PlaneResult& open = apart.plane.value();
  for (const std::size_t hole : {0U, 1U})
    CHECK_THAT(reading_at_end(apart, hole).volume,
               near(2e-4 * pi * (1.53 * 1.53 - 0.03 * 0.03), 0.01));
  CHECK(open.holes[1].start == open.holes[0].end);
  // Flow in slices along the way bounds that through the gap from above, and straight strips from
  // below.
  const double slices =
      6 /
      (6 - 3.06 +
       integrate([](double y) { return 2 / (2 - std::sqrt(1.53 * 1.53 - y * y)); }, -1.529, 1.529));
  CHECK(open.remaining_flow.value() < slices);
  CHECK(open.remaining_flow.value() > 0.94 / 4);
  CHECK_FALSE(open.closed());

  // Together, each fills its disc up to the line between them.
  const RunResult met = pair_of_holes(240, "together");
  CHECK(met.plane.value().closed());
  const double cap = 2.43 * 2.43 * std::acos(2 / 2.43) - 2 * std::sqrt(2.43 * 2.43 - 4);
  CHECK_THAT(met.plane.value().area, near(2 * (pi * 2.43 * 2.43 - cap), 0.02));
}

TEST_CASE("a hole at the edge of earlier grout pushes on grout of that age", "[solver][planar]") {
  // The second hole reaches the third, and starts an hour after a first that is far away.
  const Case c = rigid_case(
      {"injection.rate=1 L/min", "stop.volume=0.6 L",
       "plane={size: [10 m, 4 m], cell: 0.1 m, order: in_turn, holes: [{position: [-3.5 m, 0]}, "
       "{position: [1 m, 0], delay: 1 h}, {position: [2 m, 0]}]}"});
  const std::vector<double> ages = solved_with_snapshots(c).snapshots.back().fields.at("age");
  double oldest = 0;
  for (std::size_t k = 0; k < ages.size(); ++k)
    oldest = std::max(oldest, k % 100 > 40 ? ages[k] : 0);
  CHECK_THAT(oldest, near(72, 1e-3));
}

TEST_CASE("a rough field has its median, spread and correlation, in any window",
          "[solver][planar]") {
  const PlaneGrid grid{200, 200, 1};
  const Roughness roughness{1e-4, 0.5, 3, GENERATE(1U, 2U)};
  std::vector<double> logs = roughness.apertures(grid, {0, 0, 200, 200});
  CHECK(roughness.apertures(grid, {7, 9, 1, 1}).front() == logs[9 * 200 + 7]);
  for (double& value : logs) value = std::log(value / 1e-4);
  const auto covariance = [&logs](std::ptrdiff_t lag) {
    return std::inner_product(logs.begin() + lag, logs.end(), logs.begin(), 0.0) / 4e4;
  };
  CHECK(std::abs(std::accumulate(logs.begin(), logs.end(), 0.0) / 4e4) < 0.04);
  CHECK_THAT(covariance(0), near(0.25, 0.1));
  for (const std::ptrdiff_t lag : {3, 600})
    CHECK_THAT(covariance(lag), near(0.25 / std::exp(1), 0.25));
}

TEST_CASE("shortest paths follow the closed form in a wedge", "[solver][planar]") {
  // Where b = y + 8, the least integral of 1 / b is the distance in the hyperbolic plane.
  const PlaneGrid grid{50, 50, 0.2};
  std::vector<double> apertures;
  for (int row = 0; row < 50; ++row) apertures.insert(apertures.end(), 50, grid.y(row) + 8);
  const closed_form::ShortestPaths paths(grid, apertures);
  for (const Point point : {Point{4, 0}, Point{3, -3}, Point{-1, 4}})
    CHECK_THAT(paths.to(point),
               near(std::acosh(1 + (point.x * point.x + point.y * point.y) / (16 * (point.y + 8))),
                    0.005));
}

TEST_CASE("random planar cases end, and keep their grout", "[solver][planar]") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 24));
  RandomGenerator random(seed);
  const bool splits = seed % 3 == 0;
  const double pause = random.log_uniform(10, 1000);
  const Overrides keys{fmt::format("grout={{viscosity: {{law: exponential, initial: {} Pa s, "
                                   "time_scale: {} s}}, yield_stress: {} Pa, "
                                   "clock: {}, density: 1500 kg/m3}}",
                                   random.log_uniform(0.005, 1), pause * random.log_uniform(1, 100),
                                   random.chance(0.3) ? 0 : random.log_uniform(0.5, 40),
                                   random.chance(0.5) ? "age" : "elapsed"),
                       fmt::format("injection={{pressure: {0} MPa, stages: [{{duration: {1} s, "
                                   "rate: {2} L/min}}, {{duration: {1} s, rate: 0}}, "
                                   "{{duration: {1} s, rate: {{from: 0, to: {2} L/min}}}}]}}",
                                   random.log_uniform(0.5, 4), pause, random.log_uniform(1, 50))};
  const auto ground = splits ? bed_case : rigid_case;
  const double radius = final_state(ground(keys)).radius;
  Overrides plane{fmt::format(
      "plane={{size: {} m, cell: {} m, dip: {} deg, order: {}, holes: [{{position: [{} m, 0]}}, "
      "{{position: [{} m, {} m], delay: {} s}}]}}",
      3.5 * radius, radius / 10, random.uniform(0, 90), random.chance(0.5) ? "together" : "in_turn",
      -0.5 * radius, 0.4 * radius, random.uniform(0, 0.3) * radius, random.uniform(0, pause))};
  if (!splits)
    plane.push_back(fmt::format("plane.roughness={{sigma: {}, correlation_length: {} m, seed: {}}}",
                                random.uniform(0, 0.8), radius / 3, seed));
  CAPTURE(keys, plane);
  const RunResult run = solved(ground(with(keys, plane)));
  CHECK(run.stop_reason == StopReason::schedule);
  CHECK(run.mass_error() < 1e-9);
  CHECK_THAT(reading_at_end(run, 0).volume + reading_at_end(run, 1).volume,
             near(run.history.back().volume, 1e-4));
}

TEST_CASE("a plane that cannot be solved is refused with its remedy", "[solver][planar]") {
  const auto [key, words] = GENERATE(table<std::string, std::string>(
      {{"plane.cell=2 m", "5 by 5 cells"},
       {"plane.size=[1 m, 2 m, 3 m]", "two values"},
       {"plane.dip=30 deg", "density"},
       {"plane.holes=[{position: [4.9 m, 0]}]", "too near its edge"},
       {"plane.holes=[{position: [0, 0]}, {position: [0.2 m, 0]}]", "too near to hole 1"},
       {"plane.holes=[{position: [0, 0], stop: {radius: 1 m}}]", "for the whole run"},
       {"fracture={model: elastic, youngs_modulus: 10 GPa, poissons_ratio: 0.25, aperture: 1 mm, "
        "toughness: 1 MPa m^0.5}",
        "toughness"}}));
  CHECK_THROWS_WITH(
      rigid_case({"injection.rate=1 L/min", "stop.time=1 min", "ground.normal_stress=1 MPa",
                  "plane={size: 10 m, cell: 0.1 m}", key}),
      mentions(words));
}

}  // namespace groutflow::test::planar_test
