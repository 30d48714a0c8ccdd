#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/asymptotics.hpp"
#include "numerics/roots.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// Carter leak-off and pressure filtration.
namespace groutflow::test::losses_test {
namespace {

const std::string leak_off = "fracture.leak_off=2e-5 m/s^0.5";
const std::string filtration =
    "grout.filtration={water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: 1e-10 m/s}";
constexpr double beta = 1.075;  // of that grout
const std::string clay = "model: bed, soil: clay, bed_coefficient: 50 MPa/m";
const std::string elastic =
    "model: elastic, youngs_modulus: 50 MPa, poissons_ratio: 0.3, toughness: 0.05 MPa m^0.5";

/// The flow in rigid_case() with leak-off at a set rate, from Carter's solution.
struct CarterFlow {
  static constexpr double aperture = 2e-4;
  static constexpr double coefficient = 2e-5;
  static constexpr double rate = 1e-4;
  static constexpr double hole_radius = 0.03;

  static double argument(double time) { return 2 * coefficient * std::sqrt(pi * time) / aperture; }
  static double area_rate(double time) {
    const double x = argument(time);
    return rate / aperture * std::exp(x * x) * std::erfc(x);
  }
  static double area(double time) {
    return aperture *
           (aperture * area_rate(time) + rate * (2 * argument(time) / std::sqrt(pi) - 1)) /
           (4 * pi * coefficient * coefficient);
  }
  static double arrival(double inside) {
    return root_of_increasing([inside](double time) { return area(time) - inside; }, 1).value_or(0);
  }

  /// Through the place that the front passed at `arrived`. With tau = time sin^2(angle), the loss
  /// inside it has a smooth integrand.
  static double flow(double arrived, double time) {
    constexpr int parts = 40;
    const double width = std::asin(std::sqrt(arrived / time)) / parts;
    double lost = 0;
    for (int part = 0; part < parts; ++part) {
      const double sine = std::sin((part + 0.5) * width);
      lost += 4 * coefficient * std::sqrt(time) * sine * area_rate(time * sine * sine) * width;
    }
    return rate - lost;
  }

  /// When the parcel that stands at a place entered. It is traced back by the midpoint rule.
  static double entry(double arrived, double time) {
    constexpr int parts = 100;
    const double width = std::sqrt(arrived) / parts;
    const auto pace = [](double root, double at) {
      return 2 * root * aperture * area_rate(root * root) / flow(root * root, at);
    };
    for (int part = parts; part > 0; --part)
      time -= width * pace((part - 0.5) * width, time - width / 2 * pace(part * width, time));
    return time;
  }

  /// At the hole, for a viscosity that goes by the time of entry.
  template <class Viscosity>
  static double pressure(double time, const Viscosity& viscosity) {
    constexpr int parts = 400;
    const double width = std::log1p(area(time) / (pi * hole_radius * hole_radius)) / 2 / parts;
    double sum = 0;
    for (int part = 0; part < parts; ++part) {
      const double arrived =
          arrival(pi * hole_radius * hole_radius * std::expm1(2 * (part + 0.5) * width));
      sum += 6 * viscosity(entry(arrived, time)) * flow(arrived, time) * width /
             (pi * std::pow(aperture, 3));
    }
    return sum;
  }
};

const Overrides carter{leak_off, "injection.rate=6 L/min", "stop.time=300 s"};

Overrides with(Overrides overrides, const Overrides& more) {
  overrides.insert(overrides.end(), more.begin(), more.end());
  return overrides;
}

double lost_in(const Profile& profile) {
  double sum = 0;
  for (std::size_t i = 0; i < profile.area.size(); ++i) sum += profile.area[i] * profile.loss[i];
  return sum;
}

}  // namespace

TEST_CASE("with leak-off, the walls and the parcels keep their own times", "[solver]") {
  const RunResult run = solved(rigid_case(with(carter, {"numerics.cells=32"})));
  const Profile& profile = run.profiles.back();
  for (const std::size_t point : {6U, 12U, 18U, 22U}) {
    CAPTURE(point);
    const double arrived = CarterFlow::arrival(ring_area(0.03, profile.radius[point] - 0.03));
    CHECK_THAT(profile.loss[point], near(4 * 2e-5 * std::sqrt(300 - arrived), 3e-3));
    CHECK_THAT(profile.age[point], near(300 - CarterFlow::entry(arrived, 300), 0.01));
  }
}

TEST_CASE("with leak-off, the pressure follows each parcel's age and mix", "[solver]") {
  const Sample aged = final_state(rigid_case(with(
      carter,
      {"grout={clock: age, viscosity: {law: exponential, initial: 25 mPa s, time_scale: 20 s}}"})));
  CHECK_THAT(aged.pressure,
             near(CarterFlow::pressure(
                      300, [](double entry) { return 0.025 * std::exp((300 - entry) / 20); }),
                  5e-3));
  const Sample mixed =
      final_state(rigid_case(with(carter, {"grout.mixes=[{after: 290 s, viscosity: 50 mPa s}]"})));
  CHECK_THAT(mixed.pressure, near(CarterFlow::pressure(
                                      300, [](double entry) { return entry > 290 ? 0.05 : 0.025; }),
                                  3e-3));
}

TEST_CASE("once leak-off rules, the radius is the same for every wall law", "[solver]") {
  const std::string walls =
      GENERATE(as<std::string>(), "model: rigid, aperture: 0.05 mm",
               "model: bed, soil: constant, bed_coefficient: 5 GPa/m",
               "model: elastic, youngs_modulus: 50 GPa, poissons_ratio: 0.3",
               "model: barton_bandis, aperture: 0.05 mm, normal_stiffness: 50 GPa/m");
  CAPTURE(walls);
  const Sample last = final_state(
      bed_case({"fracture={" + walls + ", leak_off: 2e-4 m/s^0.5}", "grout.viscosity=1 mPa s",
                "injection.rate=60 L/min", "stop.time=1e5 s"}));
  CHECK_THAT(last.radius,
             near(std::sqrt(2.0) / pi * std::pow(1e-6 * 1e5 / (4 * 4e-8), 0.25), 2e-3));
}

TEST_CASE("a split that is nearly all cake spreads as Carter's limit says", "[solver]") {
  // The net pressure is slight, so the cake grows at an even pressure. Both walls then turn
  // 2 (1 + beta) L of grout into water and cake, which stands for Carter's 4 C sqrt(t).
  const RunResult run =
      solved(bed_case({filtration, "ground.normal_stress=5 MPa", "fracture.bed_coefficient=1 MPa/m",
                       "grout.viscosity=1 mPa s", "injection.rate=240 L/min", "stop.time=1 h"}));
  const double coefficient = (1 + beta) / 2 * std::sqrt(2e-10 * 5e6 / (1000 * gravity * beta));
  CHECK_THAT(
      run.history.back().radius,
      near(std::sqrt(2.0) / pi * std::pow(4e-3 * 4e-3 * 3600 / 4, 0.25) / std::sqrt(coefficient),
           0.01));
  const Profile& last = run.profiles.back();
  CHECK(2 * last.cake[1] > 0.9 * last.aperture[1]);
  const auto channel = [&last](std::size_t i) { return last.aperture[i] - 2 * last.cake[i]; };
  for (std::size_t i = 2; i + 1 < last.cake.size(); ++i) CHECK(channel(i) < channel(i - 1));
}

TEST_CASE("a fracture drains, closes and opens again with its volume accounted for", "[solver]") {
  const std::string walls = GENERATE(as<std::string>(), clay, elastic, clay + ", aperture: 0.2 mm");
  const std::string loss = GENERATE(as<std::string>(), leak_off, filtration);
  const std::string yield = GENERATE(as<std::string>(), "0 Pa", "20 Pa");
  CAPTURE(walls, loss, yield);
  const std::string cycle =
      "injection.stages=[{duration: 600 s, rate: 20 L/min}, {duration: 2e5 s, rate: 0}, "
      "{duration: 300 s, rate: 20 L/min}]";
  Case c = bed_case({"fracture={" + walls + "}", loss, "grout.yield_stress=" + yield,
                     "numerics.adapt=false", cycle, "output.times=[200600 s]"});
  // The cake is steep at the rim of the jacked part, and a run by default refines its mesh there.
  if (c.filtration && !c.splits()) c.numerics.cells *= 2;
  const RunResult run = solved(c);
  CHECK(run.mass_error() < 1e-9);
  CHECK_THAT(run.history.back().volume, near(0.3, 1e-9));
  const double widest = sample_at(run, 600).aperture;
  for (std::size_t i = 1; i < run.history.size(); ++i) {
    const Sample& now = run.history[i];
    CHECK(now.leaked_volume >= run.history[i - 1].leaked_volume);
    // The opening may rise only by a tenth of what is left between closed walls.
    if (now.time > 600 && now.time <= 200600)
      CHECK(now.aperture <= run.history[i - 1].aperture + 1e-5 * widest);
  }
  for (const Profile& profile : run.profiles) {
    for (std::size_t i = 0; i < profile.cake.size(); ++i)
      CHECK(profile.aperture[i] >= 2 * profile.cake[i]);
  }
  const Profile& last = run.profiles.back();
  CHECK(std::abs(lost_in(last) - run.history.back().leaked_volume) < 3e-3 * 0.3);

  const Sample& drained = sample_at(run, 200600);
  // The part of a joint that was never jacked loses its pressure before its water.
  if (c.filtration && c.splits()) CHECK_THAT(drained.stored_share(), near(1 / (1 + beta), 5e-3));
  if (!c.filtration) CHECK(drained.aperture - c.fracture.aperture < 1e-3 * widest);
  CHECK(std::abs(drained.drained_aperture - drained.aperture) < 1e-3 * widest);
  CHECK(run.history.back().aperture > 1.1 * drained.aperture);
}

TEST_CASE("a rigid joint stops losing grout with its pressure", "[solver]") {
  const RunResult run = solved(rigid_case(
      {leak_off,
       "injection.stages=[{duration: 300 s, rate: 6 L/min}, {duration: 1 day, rate: 0}]"}));
  CHECK_THAT(run.history.back().leaked_volume, near(sample_at(run, 300).leaked_volume, 1e-5));
  CHECK_THAT(run.history.back().radius, near(sample_at(run, 300).radius, 1e-5));
}

TEST_CASE("the cakes meet at the hole when Darcy's law says, whatever the pump's ceiling",
          "[solver]") {
  RandomGenerator random(8);
  for (int trial = 0; trial < 6; ++trial) {
    const double pressure = random.uniform(0.2e6, 3e6);
    const double aperture = random.uniform(0.1e-3, 1e-3);
    CAPTURE(pressure, aperture);
    const RunResult run = solved(
        rigid_case({filtration, fmt::format("injection.pressure={:e} Pa", pressure + 5e4),
                    "ground.water_pressure=50 kPa",
                    fmt::format("fracture.aperture={:e} m", aperture), "grout.yield_stress=2 Pa"}));
    CHECK(run.stop_reason == StopReason::clogged);
    CHECK_THAT(run.history.back().time,
               near(aperture * aperture * 1000 * gravity * beta / (8e-10 * pressure), 2e-3));
    CHECK_THAT(2 * run.history.back().cake, near(aperture, 1e-3));
    CHECK(run.mass_error() < 1e-9);
  }
}

TEST_CASE("a stage goes on until its widest joint has clogged", "[solver]") {
  const Overrides pump{filtration, "injection.pressure=1 MPa"};
  const RunResult stage = solved(rigid_case(
      with(pump, {"fracture.aperture=null",
                  "fracture.joints=[{aperture: 0.2 mm, count: 2}, {aperture: 0.4 mm}]"})));
  const Sample narrow = final_state(rigid_case(pump));
  const Sample wide = final_state(rigid_case(with(pump, {"fracture.aperture=0.4 mm"})));
  CHECK(stage.stop_reason == StopReason::clogged);
  CHECK_THAT(stage.history.back().time, near(wide.time, 1e-3));
  CHECK_THAT(stage.history.back().volume, near(2 * narrow.volume + wide.volume, 5e-3));
  CHECK_THAT(stage.history.back().leaked_volume,
             near(2 * narrow.leaked_volume + wide.leaked_volume, 5e-3));
}

TEST_CASE("losses that vanish change nothing", "[solver]") {
  const std::string walls =
      GENERATE(as<std::string>(), "model: rigid, aperture: 1 mm", clay, elastic);
  const Overrides plain{"fracture={" + walls + "}", "grout.yield_stress=5 Pa",
                        "injection.rate=20 L/min", "stop.time=100 s"};
  const Sample without = final_state(bed_case(plain));
  for (const Overrides& loss :
       {Overrides{"fracture.leak_off=1e-12 m/s^0.5"},
        Overrides{filtration, "grout.filtration.cake_conductivity=1e-16 m/s"}}) {
    CAPTURE(walls, loss);
    const Sample last = final_state(bed_case(with(plain, loss)));
    CHECK_THAT(last.radius, near(without.radius, 1e-3));
    CHECK_THAT(last.pressure, near(without.pressure, 3e-3));
  }
}

TEST_CASE("leak-off delays the greatest penetration, but does not move it", "[solver]") {
  const Case c = rigid_case({"fracture.leak_off=1e-7 m/s^0.5", "grout.yield_stress=20 Pa",
                             "injection.pressure=1 MPa", "stop.time=1e12 s"});
  CHECK_THAT(greatest_penetration(c).value(), near(5, 1e-12));
  const double penetration = final_state(c).radius - 0.03;
  CHECK(penetration < 5);
  CHECK(penetration > 0.99 * 5);
}

}  // namespace groutflow::test::losses_test
