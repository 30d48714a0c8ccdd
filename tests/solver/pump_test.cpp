#include <algorithm>
#include <cmath>

#include "models/analytic/rigid_joint.hpp"
#include "numerics/quadrature.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::pump_test {
namespace {

constexpr closed_form::RigidJoint joint{0.03, 2e-4};
constexpr double litre = 1e-3;

const Sample& last_on(const RunResult& result, Limit limit) {
  return *std::find_if(result.history.rbegin(), result.history.rend(),
                       [limit](const Sample& sample) { return sample.limit == limit; });
}

}  // namespace

TEST_CASE("the pump holds its rate, then its pressure, then its GIN", "[solver]") {
  const RunResult result = solved(rigid_case(
      {"injection={rate: 2 L/min, pressure: 0.8 MPa, gin: 100 bar L}", "stop.volume=40 L"}));
  CHECK(limits_in_turn(result) == "rate pressure gin");

  // The time is the integral of dV / Q, with Q the least that the three ceilings allow.
  const auto resistance = [](double volume) {
    return joint.newtonian_drive(0.025, 1, joint.radius_holding(volume));
  };
  const double rate = 2 * litre / 60;
  const double first =
      root_of_increasing([&](double v) { return rate * resistance(v) - 8e5; }, litre).value();
  const double second = 1e4 / 8e5;
  const double on_pressure =
      integrate([&](double v) { return resistance(v) / 8e5; }, first, second);
  const double on_gin =
      integrate([&](double v) { return resistance(v) * v / 1e4; }, second, 40 * litre);
  CHECK_THAT(last_on(result, Limit::rate).time, near(first / rate, 1e-6));
  CHECK_THAT(last_on(result, Limit::pressure).volume, near(second, 1e-9));
  CHECK_THAT(result.history.back().time, near(first / rate + on_pressure + on_gin, 1e-4));
  CHECK_THAT(result.history.back().gin(), near(1e4, 1e-8));
}

TEST_CASE("the pump goes back to its rate when the ground gives way", "[solver]") {
  const RunResult result =
      solved(bed_case({"fracture.soil=clay", "grout.viscosity=5 Pa s", "output.times=[1 ms]",
                       "injection={rate: 20 L/min, pressure: 190 kPa}", "stop.time=100 s"}));
  CHECK(limits_in_turn(result) == "rate pressure rate");
}

TEST_CASE("the take is the integral of the schedule, and steps land on every stage end",
          "[solver]") {
  const std::string stages =
      "injection.stages=[{duration: 20 s, rate: 0}, {duration: 30 s, rate: {from: 0, to: 12 "
      "L/min}}, "
      "{duration: 1 min, rate: 12 L/min}, {duration: 100 s, rate: 0}, {duration: 0.5 s, rate: 60 "
      "L/min}, "
      "{duration: 2 min, rate: {from: 8 L/min, to: 0}}, {duration: 10 s, rate: 0}]";
  const std::string grout = GENERATE("grout.clock=elapsed", "grout.yield_stress=10 Pa",
                                     "grout={preset: cs-1:1, clock: age}");
  for (const Case& c : {rigid_case({stages, grout}), bed_case({stages, grout}),
                        bed_case({stages, grout, "fracture.aperture=0.5 mm"})}) {
    const RunResult result = solved(c);
    CHECK(result.stop_reason == StopReason::schedule);
    CHECK(sample_at(result, 20).volume == 0);
    for (const Point end : {Point{50, 3}, Point{110, 15}, Point{210, 15}, Point{210.5, 15.5},
                            Point{330.5, 23.5}, Point{340.5, 23.5}}) {
      CHECK_THAT(sample_at(result, end.x).volume, near(end.y * litre, 1e-11));
    }
  }
}

TEST_CASE("equal limits", "[solver]") {
  SECTION("a stop at the pump's own ceiling is met") {
    CHECK(
        solved(rigid_case({"injection={rate: 2 L/min, pressure: 8 bar}", "stop.pressure=0.8 MPa"}))
            .stop_reason == StopReason::pressure);
    CHECK(solved(rigid_case({"injection={pressure: 8 bar, gin: 100 bar L}", "stop.gin=10 MPa L"}))
              .stop_reason == StopReason::gin);
  }
  SECTION("stages that repeat a limit change nothing") {
    const Sample staged = final_state(
        rigid_case({"injection={pressure: 1 MPa, stages: [{duration: 0.1 min, pressure: 10 bar}, "
                    "{duration: 0.2 min, pressure: 1 MPa}]}",
                    "stop.time=0.3 min"}));
    CHECK_THAT(staged.radius, near(joint.newtonian_radius(1e6, 18 / 0.025), 1e-4));
  }
  SECTION("three ceilings that bind at the same moment") {
    Case c = rigid_case({"injection.rate=2 L/min", "stop.time=1 h"});
    Ceilings& pump = c.injection.ceilings;
    pump.pressure = joint.newtonian_drive(0.025, pump.rate, joint.radius_holding(5 * litre));
    pump.gin = pump.pressure * 5 * litre;
    const RunResult result = solved(c);
    CHECK(limits_in_turn(result).size() <= std::string("rate pressure gin").size());
    CHECK_THAT(result.history.back().gin(), near(pump.gin, 1e-8));
  }
}

TEST_CASE("a switch at the very start", "[solver]") {
  const RunResult result =
      solved(rigid_case({"injection={rate: 1e6 L/min, pressure: 1 MPa}", "stop.time=10 min"}));
  CHECK(limits_in_turn(result) == "pressure");
  CHECK_THAT(result.history.back().radius, near(joint.newtonian_radius(1e6, 600 / 0.025), 1e-4));
}

TEST_CASE("grout enters when a ramp passes the groundwater pressure", "[solver]") {
  const Sample end = final_state(
      rigid_case({"ground.water_pressure=4 bar",
                  "injection.stages=[{duration: 100 s, pressure: {from: 0, to: 10 bar}}]"}));
  CHECK_THAT(end.radius, near(joint.newtonian_radius(3e5, 60 / 0.025), 1e-4));
}

TEST_CASE("a viscosity that rises gently from zero can start at a set pressure", "[solver]") {
  const Sample end =
      final_state(rigid_case({"grout.viscosity={law: power, coefficient: 0.1 Pa s, exponent: 0.75}",
                              "injection.pressure=1 MPa", "stop.time=256 s"}));
  CHECK_THAT(end.radius, near(joint.newtonian_radius(1e6, 4 * 4 / 0.1), 1e-3));
}

TEST_CASE("after shut-in", "[solver]") {
  const std::string stages =
      "injection.stages=[{duration: 1 min, rate: 10 L/min}, {duration: 1e9 s, rate: 0}]";
  SECTION("a rigid joint stands still, and holds what the yield stress can") {
    const Sample end = final_state(rigid_case({stages, "grout.yield_stress=5 Pa"}));
    CHECK_THAT(end.radius, near(joint.radius_holding(10 * litre), 1e-10));
    CHECK_THAT(end.pressure, near(2 * 5 * (end.radius - 0.03) / 2e-4, 1e-4));
    CHECK(std::abs(final_state(rigid_case({stages})).pressure) < 1e-3);
  }
  SECTION("a Newtonian grout in a bed spreads as Barenblatt's solution") {
    // b = (steepness (R^2 - r^2))^(1/3), and the volume sets R.
    const double diffusivity = 1 / (48 * 4e-8 * 0.05);  // db/dt = D laplacian(b^4)
    const double steepness = 3 / (64 * diffusivity * 1e9);
    const double radius = std::pow(4 * 10 * litre / (3 * pi * std::cbrt(steepness)), 3.0 / 8);
    CHECK_THAT(final_state(bed_case({stages})).radius, near(radius, 1e-3));
  }
  SECTION("a Bingham grout in a bed comes to rest where its yield stress holds it") {
    const Sample end = final_state(bed_case({stages, "grout.yield_stress=20 Pa"}));
    const auto surplus = [](double length) {  // b = sqrt(4 tau0 c (R - r))
      return 2 * pi * std::sqrt(4 * 20 * 4e-8) * std::pow(length, 1.5) *
                 (2 * 0.05 / 3 + 4 * length / 15) -
             10 * litre;
    };
    CHECK_THAT(end.radius, near(0.05 + root_of_increasing(surplus, 1).value(), 1e-3));
  }
  SECTION("a joint that was forced open closes again") {
    const Sample end = final_state(bed_case({stages, "fracture.aperture=0.2 mm"}));
    CHECK(end.jacked_radius == 0);
    CHECK_THAT(end.radius,
               near(closed_form::RigidJoint{0.05, 2e-4}.radius_holding(10 * litre), 1e-9));
  }
}

TEST_CASE("a lower ceiling never draws grout back", "[solver]") {
  const RunResult result =
      solved(bed_case({"injection.stages=[{duration: 1 min, pressure: 2 bar}, {duration: 1 h, "
                       "pressure: 1.5 bar}]"}));
  const double before = sample_at(result, 60).volume;
  const auto shut = [before](const Sample& one) {
    return one.time > 60 && one.volume < before * (1 + 1e-12);
  };
  REQUIRE(std::count_if(result.history.begin(), result.history.end(), shut) > 3);
  for (const Sample& sample : result.history) {
    if (sample.time > 60) CHECK(sample.volume >= before);
    if (shut(sample)) CHECK((sample.rate == 0 && sample.pressure > 1.5e5 * (1 - 1e-9)));
  }
  CHECK(result.history.back().rate > 0);
  CHECK(result.history.back().pressure == 1.5e5);
}

TEST_CASE("a ceiling under the normal stress shuts the pump off from a split", "[solver]") {
  const RunResult result = solved(
      bed_case({"fracture.soil=sand", "grout={preset: cs-3:1}",
                "injection={rate: 40 L/min, stages: "
                "[{duration: 5 min, rate: 6 L/min}, {duration: 10 min, pressure: 50 kPa}]}"}));
  CHECK_THAT(result.history.back().volume, near(30 * litre, 1e-11));
}

TEST_CASE("a grout that sets during a pause leaves the water's pressure", "[solver]") {
  const Sample end = final_state(rigid_case(
      {"ground.water_pressure=5 bar", std::string("grout.clock=") + GENERATE("age", "elapsed"),
       "grout.viscosity={law: exponential, initial: 6 mPa s, time_scale: 1 min}",
       "injection={pressure: 2 MPa, stages: [{duration: 20 min}, {duration: 4 h, rate: 0}]}"}));
  CHECK(end.time == 15600);
  CHECK_THAT(end.pressure, near(5e5, 1e-9));
}

TEST_CASE("a sharp gel on the age clock", "[solver]") {
  const Case c =
      rigid_case({"grout={clock: age, viscosity: {law: table, points: [[0, 10 mPa s], [60 s, 10 "
                  "mPa s], [61 s, 10 Pa s]]}}",
                  "injection.rate=1 L/min", "stop.time=400 s", "output.times=[90 s, 150 s]"});
  const RunResult result = solved(c);
  for (const double time : {90.0, 150.0, 400.0}) {
    const auto resistance = [&c](double age) {
      return evaluate(c.grout.consistency, age).value / (age + pi * 2e-4 * 9e-4 * 6e4);
    };
    const double total = integrate(resistance, 0, 60) + integrate(resistance, 60, 61) +
                         integrate(resistance, 61, time);
    CHECK_THAT(sample_at(result, time).pressure, near(3 * total / (6e4 * pi * 8e-12), 5e-3));
  }
}

TEST_CASE("a bed under an open joint", "[solver]") {
  SECTION("is rigid under the normal stress") {
    const Sample end = final_state(
        bed_case({"fracture.aperture=0.2 mm", "injection.pressure=90 kPa", "stop.time=1 h"}));
    CHECK_THAT(end.radius,
               near(closed_form::RigidJoint{0.05, 2e-4}.newtonian_radius(9e4, 3600 / 0.05), 1e-4));
  }
  SECTION("brings a Bingham grout to rest where the forces balance") {
    const Sample end = final_state(
        bed_case({"fracture.aperture=1 mm", "ground.water_pressure=20 kPa",
                  "grout.yield_stress=20 Pa", "injection.pressure=150 kPa", "stop.time=1e9 s"}));
    const double opened = (1e-3 * 5e4 + 4e-8 * 5e4 * 5e4 / 2) / 40;
    CHECK_THAT(end.radius, near(0.05 + opened + 1e-3 * 8e4 / 40, 1e-4));
    CHECK_THAT(end.jacked_radius, near(0.05 + opened, 2e-3));
  }
}

TEST_CASE("age is right under a varying rate and through a pause", "[solver]") {
  const RunResult result =
      solved(rigid_case({"grout={clock: age, hose_time: 10 s, viscosity: {law: exponential, "
                         "initial: 10 mPa s, time_scale: 100 s}}",
                         "injection.stages=[{duration: 100 s, rate: {from: 0, to: 6 L/min}}, "
                         "{duration: 200 s, rate: 0}, {duration: 50 s, rate: 3 L/min}]"}));
  // 5 L enter as t^2 by 100 s, then 2.5 L more from 300 s.
  const auto age = [](double r) {
    const double ahead = 7.5 * litre - 2e-4 * ring_area(0.03, r - 0.03);
    return 360 - (ahead < 5 * litre ? 100 * std::sqrt(std::max(ahead, 0.0) / (5 * litre))
                                    : 300 + (ahead - 5 * litre) / 5e-5);
  };
  const Profile& profile = result.profiles.back();
  for (std::size_t i = 0; i < profile.radius.size(); ++i)
    CHECK_THAT(profile.age[i], near(age(profile.radius[i]), 1e-5));

  const auto resistance = [&](double r) { return 0.01 * std::exp(age(r) / 100) / r; };
  const double seam = joint.radius_holding(2.5 * litre);
  const double total = integrate(resistance, 0.03, seam) +
                       integrate(resistance, seam, joint.radius_holding(7.5 * litre));
  CHECK_THAT(result.history.back().pressure, near(6 * 5e-5 * total / (pi * 8e-12), 2e-3));
}

TEST_CASE("age at a set pressure agrees with a model of discrete parcels", "[solver]") {
  // Equal parcels enter one by one, each in the time that the resistance of those before it sets.
  constexpr std::size_t parcels = 1500;
  constexpr double parcel = 10 * litre / parcels;
  std::vector<double> rings;
  std::vector<double> entered;
  double time = 0;
  double step = 0;
  for (std::size_t count = 1; count <= parcels; ++count) {
    const double filled = static_cast<double>(count) * parcel;
    rings.push_back(std::log(joint.radius_holding(filled) / joint.radius_holding(filled - parcel)));
    entered.push_back(time + step / 2);
    double resistance = 0;
    for (std::size_t ring = 0; ring < count; ++ring) {
      const double age = time + step / 2 - entered[count - 1 - ring];
      resistance += 0.01 * std::exp(age / 80) * rings[ring] * (ring + 1 == count ? 0.5 : 1);
    }
    step = parcel * 6 * resistance / (pi * 8e-12 * 1e6);
    time += step;
  }
  const Sample end = final_state(rigid_case(
      {"grout={clock: age, viscosity: {law: exponential, initial: 10 mPa s, time_scale: 80 s}}",
       "injection.pressure=1 MPa", "stop.volume=10 L"}));
  CHECK_THAT(end.time, near(time, 3e-3));
}

TEST_CASE("the rate keeps its ceiling as a step in pressure jacks a joint", "[solver]") {
  const char* walls =
      "fracture={model: elastic, aperture: 0.15 mm, youngs_modulus: 20 GPa, poissons_ratio: 0.25}";
  const char* stages =
      "injection.stages=[{duration: 5 min, pressure: 4 bar}, {duration: 9 min, pressure: 12 bar}]";
  for (const char* stop : {"stop.time=10 min", "stop.jacking=true", "stop.pressure=10 bar"}) {
    CAPTURE(stop);
    const RunResult result =
        solved(rigid_case({walls, "ground.normal_stress=5 bar", "grout.yield_stress=12 Pa",
                           "injection.rate=6 L/min", stages, stop}));
    CHECK(std::ranges::max(result.history, {}, &Sample::rate).rate <= 1e-4 * (1 + 1e-6));
    // Both stops lie under the new ceiling on the pressure, so there the rate must bind.
    if (result.stop_reason != StopReason::time)
      CHECK_THAT(result.history.back().rate, near(1e-4, 1e-6));
    if (result.stop_reason == StopReason::pressure) CHECK(result.history.back().pressure < 1.1e6);
  }
}

TEST_CASE("a joint that shuts in a pause keeps the pressure that its plug holds", "[solver]") {
  for (int viscosity = 20; viscosity < 40; ++viscosity) {
    for (const std::string walls : {"elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25",
                                    "bed, soil: constant, bed_coefficient: 5 GPa/m"}) {
      CAPTURE(viscosity, walls);
      const Sample end = final_state(rigid_case(
          {"fracture={aperture: 0.087 mm, model: " + walls + "}",
           "ground={normal_stress: 6.4 bar, water_pressure: 1.8 bar}", "grout.yield_stress=5 Pa",
           "grout.viscosity=" + std::to_string(viscosity) + " mPa s",
           "injection.stages=[{duration: 60 s, rate: 4.25 L/min}, {duration: 30 min, rate: 0}]"}));
      CHECK_THAT(end.pressure, near(1.8e5 + 2 * 5 * (end.radius - 0.03) / 0.087e-3, 1e-3));
    }
  }
}

TEST_CASE("the rate keeps its ceiling as a bed shuts under a lowered pressure", "[solver]") {
  for (int bar = 60; bar < 70; ++bar) {
    CAPTURE(bar);
    const RunResult result = solved(rigid_case(
        {"fracture={model: bed, aperture: 0.4 mm, soil: constant, bed_coefficient: 11 GPa/m}",
         "ground={normal_stress: 3.9 bar, water_pressure: 1.1 bar}", "grout.yield_stress=1.6 Pa",
         "injection.stages=[{duration: 700 s, rate: 11 L/min, pressure: " + std::to_string(bar) +
             "0 kPa}, {duration: 300 s, rate: 1.2 L/min, pressure: 2.9 bar}]"}));
    for (const Sample& row : result.history) CHECK((row.time <= 700 || row.rate < 2.0001e-5));
  }
}

TEST_CASE("a rising yield stress stops the grout for good", "[solver]") {
  const RunResult result =
      solved(rigid_case({"grout.yield_stress={law: exponential, initial: 2 Pa, time_scale: 100 s}",
                         "injection.pressure=1 MPa", "stop.time=1 h", "output.times=[400 s]"}));
  // An explicit march of dV/dt = Q, with the rate by quadrature of the slot law.
  double radius = 0.03 + 1e-3;
  double time = 0;
  for (double u = 0; u < 18; u += 0.05) {
    const auto speed = [&](double t, double r) {
      return joint.rate({0.025, 2 * std::exp(t / 100), 1}, 1e6, r) / (2 * pi * r * 2e-4);
    };
    const double step = (u + 0.05) * (u + 0.05) - u * u;
    radius += step * speed(time + step / 2, radius + step / 2 * speed(time, radius));
    time += step;
  }
  CHECK_THAT(result.history.back().radius, near(radius, 2e-3));
  CHECK_THAT(result.history.back().radius, near(sample_at(result, 400).radius, 1e-8));
}

}  // namespace groutflow::test::pump_test
