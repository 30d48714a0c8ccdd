#include <fmt/format.h>

#include <cmath>

#include "numerics/quadrature.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// Changes of mix, the dead volume, and displaced water.
namespace groutflow::test::mixes_test {
namespace {

constexpr double hole_radius = 0.03;
constexpr double aperture = 2e-4;
constexpr double rate = 1e-4;

/// The radius of the rigid joint's disc that holds a volume.
double radius_holding(double volume) {
  return std::sqrt(hole_radius * hole_radius + volume / (pi * aperture));
}

/// By the cubic law, between two radii at `rate`.
double pressure_drop(double viscosity, double inner, double outer) {
  return 6 * viscosity * rate * std::log(outer / inner) / (pi * std::pow(aperture, 3));
}

}  // namespace

TEST_CASE("the boundary between mixes is sharp, wherever it stands in a cell", "[solver]") {
  RandomGenerator random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const double first = random.uniform(0.1, 5) * 1e-3;
    const double second = first + std::pow(10, random.uniform(-2, 0.6)) * 1e-3;
    const RunResult run = solved(rigid_case(
        {"injection.rate=6 L/min", "stop.volume=10 L",
         fmt::format("grout.mixes=[{{after: {:.17e} m3, viscosity: 2 Pa s}}, {{after: {:.17e} s, "
                     "viscosity: 5 mPa s}}]",
                     first, second / rate)}));
    const double inner = radius_holding(0.01 - second);
    const double outer = radius_holding(0.01 - first);
    CHECK_THAT(run.history.back().pressure,
               near(pressure_drop(0.005, hole_radius, inner) + pressure_drop(2, inner, outer) +
                        pressure_drop(0.025, outer, radius_holding(0.01)),
                    1e-6));
    const Profile& profile = run.profiles.back();
    for (std::size_t i = 0; i < profile.radius.size(); ++i) {
      const double r = profile.radius[i];
      CHECK(profile.mix[i] == (r < inner ? 3 : (r < outer ? 2 : 1)));
    }
  }
}

TEST_CASE("each mix ages by its own law", "[solver]") {
  const std::string mixes =
      "grout.mixes=[{after: 60 s, viscosity: {law: exponential, initial: 0.1 Pa s, "
      "time_scale: 20 s}}]";
  const Sample last = final_state(rigid_case(
      {"injection.rate=6 L/min", "stop.time=100 s", "grout.clock=age",
       "grout.viscosity={law: exponential, initial: 25 mPa s, time_scale: 50 s}", mixes}));
  const auto drop = [](double initial, double time_scale, double inner, double outer) {
    const auto viscosity = [&](double log_r) {
      const double age = pi * aperture * (std::exp(2 * log_r) - hole_radius * hole_radius) / rate;
      return initial * std::exp(age / time_scale);
    };
    return 6 * rate * integrate(viscosity, std::log(inner), std::log(outer)) /
           (pi * std::pow(aperture, 3));
  };
  const double boundary = radius_holding(4e-3);
  CHECK_THAT(last.pressure, near(drop(0.1, 20, hole_radius, boundary) +
                                     drop(0.025, 50, boundary, radius_holding(0.01)),
                                 2e-3));
}

TEST_CASE("a change to the same mix changes nothing", "[solver]") {
  Overrides plain{"ground.normal_stress=0.5 MPa",
                  "injection={rate: 6 L/min, pressure: 0.6 MPa}",
                  "stop.time=10 min",
                  "grout={yield_stress: 4 Pa}",
                  "grout.viscosity={law: exponential, initial: 25 mPa s, time_scale: 5 min}",
                  GENERATE("grout.clock=elapsed", "grout.clock=age"),
                  GENERATE("fracture.model=rigid",
                           "fracture={model: bed, soil: sand, bed_coefficient: 0.5 GPa/m}",
                           "fracture.joints=[{count: 2}, {aperture: 0.1 mm}]")};
  const RunResult one = solved(rigid_case(plain));
  plain.emplace_back("grout.mixes=[{after: 1 L}, {after: 200 s}]");
  const RunResult three = solved(rigid_case(plain));
  CHECK(three.mix_arrivals.size() == 2);
  const double allowed = std::max(one.discretisation_error.value().greatest(), 1e-4);
  for (const auto value : {&Sample::radius, &Sample::volume, &Sample::pressure})
    CHECK_THAT(three.history.back().*value, near(one.history.back().*value, allowed));
}

TEST_CASE("the dead volume delays the grout and each mix", "[solver]") {
  const RunResult run = solved(
      rigid_case({"borehole.dead_volume=2 L", "injection.rate=6 L/min", "stop.time=120 s",
                  "grout.mixes=[{after: 10 s, viscosity: 1 Pa s}, {after: 3 L}, {after: 70 s}]"}));
  CHECK_THAT(run.history.back().radius, near(radius_holding(0.01), 1e-9));
  REQUIRE(run.mix_arrivals.size() == 3);
  CHECK_THAT(run.mix_arrivals[0].time, near(30, 1e-8));
  CHECK_THAT(run.mix_arrivals[1].time, near(50, 1e-8));
  CHECK_THAT(run.mix_arrivals[2].time, near(90, 1e-8));

  // The ramp delivers t^2 / 1e6 m3 in the first 100 s.
  const Sample ramped = final_state(
      rigid_case({"borehole.dead_volume=2.5 L",
                  "injection.stages=[{duration: 100 s, rate: {from: 0, to: 12 L/min}}]"}));
  CHECK_THAT(ramped.volume, near(7.5e-3, 1e-9));

  const RunResult unfilled = solved(
      rigid_case({"borehole.dead_volume=20 L", "injection.rate=6 L/min", "stop.time=120 s"}));
  CHECK(unfilled.history.back().volume == 0);
  CHECK_THAT(unfilled.remark, mentions("delivers 12 L"));
}

TEST_CASE("the displaced water adds its own drop, out to the influence radius", "[solver]") {
  const Overrides water{"injection.rate=6 L/min", "stop.time=100 s",
                        "ground.water_viscosity=2 mPa s", "output.probes=[20 m]"};
  Overrides far = water;
  far.emplace_back("ground.influence_radius=80 m");
  const double front = radius_holding(0.01);
  const Sample last = final_state(rigid_case(far));
  CHECK_THAT(
      last.pressure,
      near(pressure_drop(0.025, hole_radius, front) + pressure_drop(0.002, front, 80), 1e-6));
  CHECK_THAT(last.probes.front().pressure, near(pressure_drop(0.002, 20, 80), 1e-6));

  Overrides passed = water;
  passed.emplace_back("ground.influence_radius=1 m");
  CHECK_THAT(final_state(rigid_case(passed)).pressure,
             near(pressure_drop(0.025, hole_radius, front), 1e-6));
}

}  // namespace groutflow::test::mixes_test
