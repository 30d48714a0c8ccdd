#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/grout/slot_flow.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plane_snapshots.hpp"
#include "tests/support/random_case.hpp"

// Where the grout of a planar run is, and that all of it is there. All data is synthetic.
namespace groutflow::test::planar_volume_test {
namespace {

constexpr double litres_per_minute = 1 / 6e4;

/// The mean speed of a grout of 25 mPa s in a slot, under a force on each cubic metre.
double sliding_speed(double yield_stress, double aperture, double force) {
  return slot_flux({0.025, yield_stress, 1}, aperture, force * aperture / 2) / aperture;
}

}  // namespace

TEST_CASE("grout slides down a dip as one body, at the slot law's speed", "[solver][planar]") {
  // The first rate makes a tongue that is narrower than the hole's zone, and the last a round body.
  const auto [rate, seconds] = GENERATE(table<double, double>({{4, 60}, {20, 60}, {240, 5}}));
  const double yield_stress = GENERATE(0.0, 3.0);
  const Case c = rigid_case(
      {"fracture.aperture=2.5 mm", "grout.density=1700 kg/m3",
       fmt::format("grout.yield_stress={} Pa", yield_stress),
       fmt::format(
           "injection.stages=[{{duration: {} s, rate: {} L/min}}, {{duration: 100 s, rate: 0}}]",
           seconds, rate),
       fmt::format("output={{snapshots: 0, times: [{} s]}}", seconds),
       "plane={size: [26 m, 5 m], cell: 0.2 m, dip: 50 deg}",
       "plane.holes=[{position: [-11 m, 0.03 m]}]"});
  CAPTURE(rate, yield_stress);
  const SnapshotRun run = solved_with_snapshots(c);
  const PlaneSnapshot& shut_in = run.snapshots.front();
  const PlaneSnapshot& last = run.snapshots.back();
  const double take = rate * litres_per_minute * seconds;
  CHECK_THAT(run.result.history.back().volume, near(take, 1e-12));
  CHECK_THAT(last.volume(), near(take, 1e-7));

  const double way =
      100 * sliding_speed(yield_stress, 2.5e-3, 700 * gravity * std::sin(50 * pi / 180));
  CHECK_THAT(last.centroid().x - shut_in.centroid().x, near(way, 0.01));
  CHECK(last.bodies(0) == 1);
  CHECK(last.bodies(0.1) == 1);
  // The whole body has gone that way, to within two cells, and has left nothing behind.
  CHECK(std::abs(last.extent(0).x_min - shut_in.extent(0).x_min - way) < 0.4);
  CHECK(std::abs(last.extent(0).x_max - shut_in.extent(0).x_max - way) < 0.4);
}

TEST_CASE("flowing water carries grout across the grid's lines", "[solver][planar]") {
  const SnapshotRun run = solved_with_snapshots(
      rigid_case({"fracture.aperture=2 mm", "output={snapshots: 0, times: [4 s]}",
                  "injection.stages=[{duration: 4 s, rate: 150 L/min}, {duration: 100 s, rate: 0}]",
                  "plane={size: 12 m, cell: 0.15 m, water_gradient: [3 kPa/m, -4 kPa/m], "
                  "holes: [{position: [2 m, -3 m]}]}"}));
  const double way = 100 * sliding_speed(0, 2e-3, 5e3);
  const Point from = run.snapshots.front().centroid();
  const Point to = run.snapshots.back().centroid();
  CHECK_THAT(to.x - from.x, near(-0.6 * way, 0.02));
  CHECK_THAT(to.y - from.y, near(0.8 * way, 0.02));
  CHECK(run.snapshots.back().bodies(0) == 1);
  const Extent box = run.snapshots.back().extent(0);
  CHECK(std::max(box.x_max - box.x_min, box.y_max - box.y_min) <
        2 * std::sqrt(0.01 / 2e-3 / pi) + 0.3);
}

TEST_CASE("grout that has slid to the plane's edge pools there, and the hole can be pumped again",
          "[solver][planar]") {
  const std::string stages =
      "injection.stages=[{duration: 20 s}, {duration: 5 min, rate: 0}, {duration: 20 s}, "
      "{duration: 1 day, rate: 0}]";
  const SnapshotRun run = solved_with_snapshots(rigid_case(
      {"fracture.aperture=2 mm", "grout.density=1600 kg/m3", "output.snapshots=0",
       "injection.rate=15 L/min", stages,
       "plane={size: [8 m, 3 m], cell: 0.2 m, dip: 40 deg, holes: [{position: [-2 m, 0]}]}"}));
  const PlaneSnapshot& last = run.snapshots.back();
  CHECK_THAT(last.volume(), near(0.01, 1e-7));
  const double depth = 0.01 / (2e-3 * 3);
  CHECK_THAT(4 - last.centroid().x, near(depth / 2, 0.02));
}

TEST_CASE("a pool whose surface lies across the grid's lines comes to rest", "[solver][planar]") {
  const SnapshotRun run = solved_with_snapshots(rigid_case(
      {"fracture.aperture=2 mm", "output.snapshots=0",
       "injection.stages=[{duration: 30 s, rate: 20 L/min}, {duration: 30 day, rate: 0}]",
       "plane={size: [8 m, 6 m], cell: 0.2 m, water_gradient: [-3 kPa/m, 4 kPa/m]}"}));
  // The pool is a right triangle of 5 m2 in the corner, with its sides as 4 to 3.
  const double unit = std::sqrt(2 * 5.0 / 12);
  CHECK_THAT(4 - run.snapshots.back().centroid().x, near(4 * unit / 3, 0.03));
  CHECK_THAT(3 + run.snapshots.back().centroid().y, near(3 * unit / 3, 0.03));
  CHECK(run.result.steps < 2000);
}

TEST_CASE("grout that slides over another hole still counts for its own", "[solver][planar]") {
  const RunResult run = solved(
      rigid_case({"fracture.aperture=1 mm", "grout.density=1800 kg/m3",
                  "injection.stages=[{duration: 10 s, rate: 18 L/min}, {duration: 4 min, rate: 0}]",
                  "plane={size: [14 m, 4 m], cell: 0.2 m, dip: 70 deg, holes: [{position: [-5 m, "
                  "0]}, {position: [-1 m, 0]}]}"}));
  for (const Sample& sample : run.history) {
    for (const HoleReading& hole : sample.holes)
      CHECK_THAT(hole.radius, near(std::sqrt(hole.volume / 1e-3 / pi + 0.03 * 0.03), 1e-3));
  }
}

TEST_CASE("a set rate fills a closed plane, and no more", "[solver][planar]") {
  const std::string joint = GENERATE("", ", roughness: {sigma: 0.4, correlation_length: 0.6 m}");
  const SnapshotRun run = solved_with_snapshots(
      rigid_case({"injection.rate=1 L/min", "stop.volume=10 L", "output.snapshots=0",
                  fmt::format("plane={{size: [3 m, 2 m], cell: 0.1 m{}}}", joint)}));
  const Sample& last = run.result.history.back();
  CHECK(run.result.stop_reason == StopReason::refusal);
  CHECK_THAT(run.result.plane.value().area, near(6 - pi * 0.03 * 0.03, 2e-3));
  CHECK_THAT(run.snapshots.back().volume(), near(last.volume, 1e-6));
  CHECK_THAT(last.volume, near(litres_per_minute * last.time, 1e-12));
}

TEST_CASE("a hole that is drilled into a full plane takes nothing, in few steps",
          "[solver][planar]") {
  const RunResult run =
      solved(rigid_case({"injection={rate: 5 L/min, pressure: 2 MPa}", "stop.time=1 h",
                         "plane={size: [3 m, 2 m], cell: 0.1 m}",
                         "plane.holes=[{position: [-0.7 m, 0]}, {position: [0.7 m, 0], delay: 5 "
                         "min, injection: {rate: 5 L/min, pressure: 1 MPa}}]"}));
  CHECK(run.history.back().holes[1].volume == 0);
  CHECK(run.steps < 500);
}

TEST_CASE("set grout in a jacked joint is never under great suction", "[solver][planar]") {
  const SnapshotRun run = solved_with_snapshots(bed_case(
      {"fracture={model: bed, soil: constant, bed_coefficient: 15 MPa/m, aperture: 0.35 mm}",
       "ground.normal_stress=0.8 MPa", "grout={preset: 'cs-3:1'}",
       "injection={rate: 1.3 L/min, pressure: 0.92 MPa}",
       "injection.stages=[{duration: 18 s}, {duration: 15 min, rate: 0}, {duration: 12 min}]",
       "plane={size: 4 m, cell: 0.2 m, roughness: {sigma: 0.15, correlation_length: 2 m}}"}));
  for (const PlaneSnapshot& snapshot : run.snapshots)
    CHECK(std::ranges::min(snapshot.fields.at("pressure")) > -0.8e6);
}

TEST_CASE("every frame holds the take, which is the integral of a set rate", "[solver][planar]") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 12));
  RandomGenerator random(seed);
  const double rate = random.log_uniform(2, 10);
  Overrides keys{
      "ground.normal_stress=200 kPa",
      "output.snapshots=6",
      fmt::format("grout={{viscosity: {} Pa s, yield_stress: {} Pa, density: 1600 kg/m3}}",
                  random.log_uniform(0.02, 1),
                  random.chance(0.5) ? 0 : random.log_uniform(0.5, 20)),
      fmt::format("injection.stages=[{{duration: 20 s, rate: {{from: 0, to: {0} L/min}}}}, "
                  "{{duration: 30 s, rate: 0}}, {{duration: 10 s, rate: {0} L/min}}]",
                  rate),
      fmt::format("plane={{size: [8 m, 5 m], cell: 0.15 m, dip: {} deg, holes: [{{position: [-2 m, "
                  "{} m]}}, "
                  "{{position: [0.5 m, 0]}}]}}",
                  seed % 2 * 45, random.uniform(0, 0.15)),
      fmt::format("fracture={{model: {}, aperture: {} mm}}",
                  seed % 3 == 0 ? "rigid" : "bed, soil: clay, bed_coefficient: 2 GPa/m",
                  seed % 3 == 1 ? 0 : random.log_uniform(0.2, 1.5))};
  if (seed % 3 != 1 && seed > 5)
    keys.emplace_back("plane.roughness={sigma: 0.5, correlation_length: 1 m}");
  CAPTURE(keys);
  const SnapshotRun run = solved_with_snapshots(rigid_case(keys));
  CHECK(run.result.mass_error() < 1e-9);
  for (const PlaneSnapshot& snapshot : run.snapshots) {
    const double ramp = std::min(snapshot.time, 20.0);
    const double take =
        2 * rate * litres_per_minute * (ramp * ramp / 40 + std::max(snapshot.time - 50, 0.0));
    CHECK_THAT(sample_at(run.result, snapshot.time).volume, near(take, 1e-10));
    CHECK_THAT(snapshot.volume(), near(take, 1e-6));
  }
}

}  // namespace groutflow::test::planar_volume_test
