#include "models/joints.hpp"

#include <fmt/format.h>

#include <cmath>

#include "models/asymptotics.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// Several joints on one pump.
namespace groutflow::test::joints_test {
namespace {

constexpr double hole_radius = 0.03;
constexpr double viscosity = 0.025;

Case stage(const std::string& joints, Overrides more) {
  more.insert(more.begin(), {"fracture.aperture=null", "fracture.joints=[" + joints + "]"});
  return rigid_case(more);
}

const Sample& last_of(const RunResult& run, std::size_t joint) {
  return run.joints.at(joint).history.back();
}

double stated_error(const RunResult& run) { return run.discretisation_error.value().greatest(); }

const std::string clay = "model: bed, soil: clay, bed_coefficient: 500 MPa/m";
const std::string rock = "model: elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25";

}  // namespace

TEST_CASE("at a set pressure a stage is the sum of its joints' own runs", "[solver]") {
  const Case c = stage(
      fmt::format(
          "{{aperture: 0.2 mm, count: 2}}, {{aperture: 0.1 mm, {0}, normal_stress: 0.99 MPa}},"
          "{{aperture: 0.1 mm, model: barton_bandis, normal_stiffness: 20 GPa/m}},"
          "{{aperture: 0.1 mm, {1}, normal_stress: 0.8 MPa}}, {{{0}, normal_stress: 0.95 MPa}}",
          clay, rock),
      {"ground.normal_stress=2 MPa", "grout.yield_stress=5 Pa", "injection.pressure=1 MPa",
       "stop.time=60 s"});
  const RunResult run = solved(c);
  double take = 0;
  for (std::size_t i = 0; i < c.joints.size(); ++i) {
    CAPTURE(i);
    const RunResult alone = solved(joint_case(c, i));
    const double allowed = stated_error(run) + stated_error(alone);
    CHECK_THAT(last_of(run, i).radius, near(alone.history.back().radius, allowed));
    CHECK_THAT(last_of(run, i).volume, near(alone.history.back().volume, allowed));
    take += c.joints[i].count * alone.history.back().volume;
  }
  CHECK_THAT(run.history.back().volume, near(take, stated_error(run)));
}

TEST_CASE("three equal joints equal one entry with a count of three", "[solver]") {
  const std::string walls = GENERATE(std::string("model: rigid"), clay, rock);
  const Overrides pump{"ground.normal_stress=0.6 MPa", "grout.yield_stress=5 Pa",
                       "injection={rate: 12 L/min, pressure: 0.7 MPa, gin: 300 bar L}",
                       "stop.time=10 min"};
  const RunResult listed =
      solved(stage(fmt::format("{{{0}}}, {{{0}}}, {{{0}}}", "aperture: 0.2 mm, " + walls), pump));
  const RunResult counted = solved(stage("{count: 3, aperture: 0.2 mm, " + walls + "}", pump));
  CHECK(limits_in_turn(listed) == limits_in_turn(counted));
  for (const auto value : {&Sample::radius, &Sample::volume, &Sample::pressure})
    CHECK_THAT(listed.history.back().*value, near(counted.history.back().*value, 1e-4));
  CHECK_THAT(3 * last_of(counted, 0).volume, near(counted.history.back().volume, 1e-12));
}

TEST_CASE("Newtonian joints at a set rate each obey the cubic law under one pressure", "[solver]") {
  RandomGenerator random(11);
  for (int trial = 0; trial < 10; ++trial) {
    std::string joints;
    for (int i = 0; i < 2 + trial; ++i)
      joints += fmt::format("{{aperture: {:.4e} m, count: {}}}, ",
                            2e-5 * std::pow(100, random.uniform(0, 1)), 1 + i % 3);
    const Case c = stage(joints, {"injection.rate=6 L/min", "stop.time=100 s"});
    const RunResult run = solved(c);
    const double pressure = run.history.back().pressure;
    double take = 0;
    double rate = 0;
    for (std::size_t i = 0; i < c.joints.size(); ++i) {
      const Sample& own = last_of(run, i);
      const double b = c.joints[i].fracture.aperture;
      CHECK_THAT(6 * viscosity * own.rate * std::log(own.radius / hole_radius) / (pi * b * b * b),
                 near(pressure, 1e-4));
      take += c.joints[i].count * b * ring_area(hole_radius, own.radius - hole_radius);
      rate += c.joints[i].count * own.rate;
    }
    CHECK_THAT(take, near(0.01, 1e-9));
    CHECK_THAT(rate, near(1e-4, 1e-9));
  }
}

TEST_CASE("a split starts when the pressure reaches its stress, and not before", "[solver]") {
  const std::string walls = GENERATE(as<std::string>(), clay, rock);
  const Overrides pump{"injection.rate=3 L/min", "stop.time=10 min"};
  Overrides until_stress = pump;
  until_stress.emplace_back("stop.pressure=1.2 MPa");
  const double onset = final_state(rigid_case(until_stress)).time;
  REQUIRE(onset < 300);
  const RunResult run =
      solved(stage("{aperture: 0.2 mm}, {normal_stress: 1.2 MPa, " + walls + "}", pump));
  const std::vector<Sample>& split = run.joints[1].history;
  const auto wet = std::ranges::find_if(split, [](const Sample& one) { return one.volume > 0; });
  REQUIRE(wet != split.end());
  CHECK_THAT(wet->time, near(onset, 1e-3));
  // Stiff rock opens slowly under so small a net pressure, but far beyond its first volume.
  CHECK(split.back().volume > 1e3 * wet->volume);
  CHECK_THAT(run.history.back().volume, near(0.03, 1e-9));

  const RunResult never =
      solved(stage("{aperture: 0.2 mm}, {normal_stress: 9 MPa, " + walls + "}", pump));
  CHECK(last_of(never, 1).volume == 0);
}

TEST_CASE("no joint gives grout back, in a pause or under a falling pressure", "[solver]") {
  const RunResult run = solved(stage(
      "{aperture: 0.3 mm}, {aperture: 0.1 mm, " + clay + "}",
      {"ground.normal_stress=0.3 MPa",
       "injection={rate: 20 L/min, stages: [{duration: 60 s, pressure: 1 MPa}, {duration: 60 s, "
       "pressure: 0.2 MPa}, {duration: 60 s, rate: 0}, {duration: 60 s, pressure: 0.6 MPa}]}"}));
  for (const RunResult& joint : run.joints) {
    for (std::size_t i = 1; i < joint.history.size(); ++i)
      CHECK(joint.history[i].volume >= joint.history[i - 1].volume);
  }
  const RunResult& soft = run.joints[1];
  const auto shut = [](const Sample& one) {
    return one.time > 61 && one.time < 120 && one.rate == 0;
  };
  CHECK(std::ranges::any_of(soft.history, shut));
  CHECK(sample_at(run, 120).rate > 0);
  CHECK_THAT(sample_at(run, 180).volume, near(sample_at(run, 120).volume, 1e-12));
}

TEST_CASE("the stops act on the stage", "[solver]") {
  const auto ended = [](const std::string& stop, StopReason reason) {
    RunResult run =
        solved(stage("{aperture: 0.3 mm}, {aperture: 0.1 mm, count: 2, normal_stress: 1.5 MPa}, "
                     "{aperture: 0.04 mm}",
                     {"grout.yield_stress=6 Pa", "grout.minimum_aperture=0.05 mm",
                      "ground.depth=20 m", "ground.density=2500 kg/m3",
                      "injection={rate: 10 L/min, pressure: 2 MPa}", "stop=" + stop}));
    CHECK(run.stop_reason == reason);
    CHECK(last_of(run, 2).volume == 0);
    return run;
  };
  CHECK_THAT(last_of(ended("{least_radius: 2 m}", StopReason::least_radius), 1).radius,
             near(2, 1e-8));
  CHECK_THAT(last_of(ended("{radius: 2 m}", StopReason::radius), 0).radius, near(2, 1e-8));
  CHECK_THAT(ended("{volume: 9 L}", StopReason::volume).history.back().time, near(54, 1e-8));
  CHECK_THAT(ended("{gin: 900 bar L}", StopReason::gin).history.back().gin(), near(9e4, 1e-8));
  CHECK_THAT(ended("{rate: 5 L/min}", StopReason::rate).history.back().rate, near(5 / 6e4, 1e-6));
  CHECK_THAT(ended("{jacking: true}", StopReason::jacking).history.back().pressure,
             near(1.5e6, 1e-8));
  CHECK_THAT(ended("{uplift: 2 %}", StopReason::uplift).history.back().ground.uplift,
             near(0.02, 1e-8));
  // The widest joint would rest at 2 MPa x 0.3 mm / (2 x 6 Pa) = 50 m.
  CHECK_THAT(ended("{penetration: 0.1}", StopReason::penetration).history.back().radius,
             near(5.03, 1e-8));
  const RunResult rest = ended("{}", StopReason::refusal);
  CHECK_THAT(last_of(rest, 0).radius, near(50.03, 1e-3));
  CHECK_THAT(last_of(rest, 1).radius, near(50.0 / 3 + 0.03, 1e-3));
}

TEST_CASE("under a GIN ceiling the joints rest at the pressure that their summed take allows",
          "[solver]") {
  const Case c = stage(
      "{aperture: 0.3 mm}, {aperture: 0.2 mm, count: 4}",
      {"grout.yield_stress=6 Pa", "injection={rate: 10 L/min, pressure: 2 MPa, gin: 1000 bar L}"});
  const Sample last = final_state(c);
  CHECK_THAT(last.gin(), near(1e5, 1e-6));
  CHECK_THAT(last.radius - hole_radius, near(last.pressure * 3e-4 / 12, 1e-3));
  CHECK_THAT(greatest_penetration(c).value(), near(last.radius - hole_radius, 2e-3));
}

TEST_CASE("the heave of a stage is the sum of its joints' heaves", "[solver]") {
  const Case c = stage(
      fmt::format("{{aperture: 0.2 mm, count: 2, {0}}}, {{{0}}}", clay),
      {"ground={depth: 3 m, density: 1900 kg/m3}", "injection.pressure=0.1 MPa", "stop.time=20 s"});
  const GroundResponse first = final_state(joint_case(c, 0)).ground;
  const GroundResponse second = final_state(joint_case(c, 1)).ground;
  const GroundResponse sum = final_state(c).ground;
  CHECK_THAT(sum.heave, near(2 * first.heave + second.heave, 5e-3));
  CHECK_THAT(sum.opened_volume, near(2 * first.opened_volume + second.opened_volume, 5e-3));
  CHECK_THAT(sum.uplift, near(std::max(first.uplift, second.uplift), 5e-3));
}

}  // namespace groutflow::test::joints_test
