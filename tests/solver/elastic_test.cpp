#include <algorithm>
#include <cmath>

#include "models/analytic/penny_crack.hpp"
#include "models/analytic/rigid_joint.hpp"
#include "postproc/warnings.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "workflows/run/analysis.hpp"

namespace groutflow::test::elastic_test {
namespace {

Case elastic_case(Overrides overrides) {
  overrides.insert(overrides.begin(),
                   {"ground.normal_stress=1.5 MPa",
                    "fracture={model: elastic, youngs_modulus: 20 GPa, poissons_ratio: 0.25}"});
  return rigid_case(overrides);
}

Case joint_case(Overrides overrides) {
  overrides.insert(overrides.begin(), "fracture.aperture=0.1 mm");
  return elastic_case(overrides);
}

std::string warned(const Case& c) {
  std::string text;
  for (const std::string& warning : warnings_of(c, analyse(c, Ranks::alone())))
    text += warning + "\n";
  return text;
}

constexpr closed_form::RigidJoint rigid{0.03, 1e-4};

}  // namespace

TEST_CASE("jacking begins when the rigid joint's pressure reaches the normal stress", "[solver]") {
  const double rate = GENERATE(0.5, 2.0, 30.0) / 6e4;
  const double radius =
      0.03 * std::exp(1.5e6 / rigid.newtonian_drive(0.025, rate, 0.03 * std::exp(1)));
  const double onset = rigid.age(rate, radius);
  Case c = joint_case({"injection.rate=1 L/min", "stop.time=1 h"});
  c.injection.ceilings.rate = rate;
  CHECK_THAT(solved(c).jacking_time.value(), near(onset, 1e-4));
  c.stop.jacking = true;
  const RunResult stopped = solved(c);
  CHECK(stopped.stop_reason == StopReason::jacking);
  CHECK_THAT(stopped.history.back().time, near(onset, 1e-6));
  CHECK(stopped.jacking_time == stopped.history.back().time);
}

TEST_CASE("a pump at the normal stress does not jack", "[solver]") {
  const RunResult result =
      analyse(joint_case({"injection.pressure=1.5 MPa", "stop.time=1 min"}), Ranks::alone());
  CHECK_FALSE(result.jacking_time);
  CHECK(result.history.back().jacked_radius == 0);
  CHECK(result.extra_take == 0);
}

TEST_CASE("the extra take is counted against a rigid joint", "[solver]") {
  const RunResult result =
      analyse(joint_case({"injection.pressure=2 MPa", "stop.time=10 min"}), Ranks::alone());
  const double rigid_take = 1e-4 * ring_area(0.03, rigid.newtonian_radius(2e6, 600 / 0.025) - 0.03);
  CHECK(result.jacking_time == 0);
  CHECK_THAT(result.history.back().volume - result.extra_take.value(), near(rigid_take, 1e-4));
  CHECK(result.extra_take > 0);
}

TEST_CASE("a joint that will never refuse is reported, however early the run stops", "[solver]") {
  Overrides job{"grout.yield_stress=5 Pa", "injection={rate: 5 L/min, pressure: 2 MPa}",
                "stop.time=30 min"};
  CHECK_THAT(warned(joint_case(job)), mentions("never refuse"));
  job.emplace_back("fracture.youngs_modulus=40 GPa");
  CHECK_THAT(warned(joint_case(job)), !mentions("never refuse"));
}

TEST_CASE("whether a fracture refuses is found from where the run left it", "[solver]") {
  const auto never = [](const Case& c) { return analyse(c, Ranks::alone()).never_refuses; };
  const std::string bingham = "grout.yield_stress=5 Pa";
  CHECK(never(joint_case({bingham,
                          "injection.stages=[{duration: 30 min, pressure: 2 MPa}, {duration: 5 "
                          "min, rate: 0}]"})) == true);
  CHECK(never(joint_case({bingham, "fracture.toughness=0.2 MPa m^0.5", "injection.pressure=2 MPa",
                          "stop.time=30 min"})) == true);
  // A crack of 20 L at rest holds 0.34 MPa over the normal stress.
  const auto capped = [&](const std::string& pressure) {
    return never(elastic_case(
        {"fracture.toughness=1 MPa m^0.5",
         "injection={rate: 20 L/min, stages: [{duration: 1 min}, {duration: 1 min, pressure: " +
             pressure + "}]}"}));
  };
  CHECK(capped("1.6 MPa") == false);
  CHECK(capped("2.5 MPa") == true);
  CHECK_FALSE(
      never(joint_case({"grout.viscosity={law: exponential, initial: 1 cP, time_scale: 1 h}",
                        "injection.pressure=2 MPa", "stop.time=1 s"}))
          .has_value());
}

TEST_CASE("a joint runs away under a ceiling on the rate too", "[solver]") {
  CHECK(solved(joint_case({"grout.yield_stress=5 Pa", "injection={rate: 20 L/min, pressure: 2 MPa}",
                           "stop.rate=1e-4 L/min"}))
            .stop_reason == StopReason::runaway);
}

TEST_CASE("a rate forced into grout that has set in a pause is refused", "[solver]") {
  const RunResult result = solved(
      elastic_case({"grout.yield_stress={law: exponential, initial: 3 Pa, time_scale: 30 min}",
                    "numerics.cells=16",
                    "injection.stages=[{duration: 5 min, rate: 10 L/min}, {duration: 1e5 s, rate: "
                    "0}, {duration: 5 min, rate: 10 L/min}]"}));
  CHECK(result.stop_reason == StopReason::refusal);
  CHECK_THAT(result.history.back().volume, near(0.05, 1e-3));
}

TEST_CASE("the rate stop lets a crack get going", "[solver]") {
  CHECK(solved(elastic_case({"injection={rate: 20 L/min, pressure: 8 MPa}",
                             "stop={rate: 0.1 L/min, time: 10 min}"}))
            .stop_reason == StopReason::time);
}

TEST_CASE("the open disc can pass the grout's front", "[solver]") {
  const Sample end = final_state(
      joint_case({"fracture.youngs_modulus=1 GPa", "ground.water_pressure=1.4 MPa",
                  "injection.rate=50 L/min", "stop.time=1 min", "output.probes=[1 m]"}));
  CHECK(end.jacked_radius > end.radius);
  CHECK(end.ground.opened_volume > end.volume - 1e-4 * ring_area(0.03, end.radius - 0.03));
}

TEST_CASE("a toughness holds back the edge of a jacked disc", "[solver]") {
  // In stiff rock at rest the pressure is a cone, and K_I = 2 sqrt(a / pi) (P - s - pi P a / (4
  // I)).
  const Sample end =
      final_state(joint_case({"borehole.radius=1 mm", "fracture.youngs_modulus=1e6 GPa",
                              "fracture.toughness=0.3 MPa m^0.5", "grout.yield_stress=5 Pa",
                              "injection.pressure=2 MPa", "stop.time=1e10 s"}));
  const auto surplus = [](double a) {
    return 0.3e6 - 2 * std::sqrt(a / pi) * (0.5e6 - pi * 2e6 * a / 80);
  };
  CHECK_THAT(end.jacked_radius,
             near(root_between(surplus, {2.2, surplus(2.2)}, {7, surplus(7)}), 5e-3));
  CHECK_THAT(end.stress_intensity, near(0.3e6, 1e-12));
}

TEST_CASE("after shut-in a crack grows until K_I has fallen to the toughness", "[solver]") {
  const Case c = elastic_case(
      {"fracture.toughness=1 MPa m^0.5",
       "injection.stages=[{duration: 5 min, rate: 20 L/min}, {duration: 1e7 s, rate: 0}]"});
  const Sample end = final_state(c);
  const closed_form::PennyCrack rest =
      closed_form::tough_crack(std::get<Elastic>(c.fracture.walls), 0.1);
  CHECK_THAT(end.radius, near(rest.radius, 1e-3));
  CHECK_THAT(end.aperture, near(rest.aperture, 1e-3));
  CHECK_THAT(end.stress_intensity, near(1e6, 1e-4));
}

TEST_CASE("a tough rock needs its breakdown pressure", "[solver]") {
  // 1.5 MPa + 1 MPa m^0.5 sqrt(pi / 0.03 m) / 2
  const RunResult result =
      solved(elastic_case({"fracture.toughness=1 MPa m^0.5",
                           "injection={rate: 5 L/min, pressure: 6.6 MPa}", "stop.time=1 min"}));
  CHECK(result.history.back().volume == 0);
  CHECK_THAT(result.remark, mentions("breaks at 6.617 MPa"));
  CHECK(final_state(elastic_case({"fracture.toughness=1 MPa m^0.5",
                                  "injection={rate: 5 L/min, pressure: 9 MPa}", "stop.time=1 min"}))
            .volume > 0);
}

TEST_CASE("a pressure stop that a crack meets as it starts says so", "[solver]") {
  CHECK_THAT(
      warned(elastic_case({"injection.rate=20 L/min", "stop={pressure: 5 MPa, time: 1 min}"})),
      mentions("hardly wider than the hole"));
}

TEST_CASE("stops on opening, heave and uplift, in every model", "[solver]") {
  const Overrides ground{"ground.depth=8 m", "ground.density=2000 kg/m3", "injection.rate=20 L/min",
                         "stop.time=1 day"};
  for (Case c : {bed_case(ground), elastic_case(ground), joint_case(ground)}) {
    c.stop.opening = 0.8e-3;
    CHECK_THAT(final_state(c).aperture - c.fracture.aperture, near(0.8e-3, 1e-9));
    c.stop.heave = 0.5e-3;
    c.stop.opening.reset();
    CHECK(solved(c).stop_reason == StopReason::heave);
    CHECK_THAT(final_state(c).ground.heave, near(0.5e-3, 1e-9));
    c.stop.uplift = 0.1;
    c.stop.heave.reset();
    CHECK(solved(c).stop_reason == StopReason::uplift);
    CHECK_THAT(final_state(c).ground.uplift, near(0.1, 1e-9));
  }
}

TEST_CASE("probes follow the pressure between the few cells of a rigid joint", "[solver]") {
  const Overrides common{"output.probes=[0.05 m, 0.3 m, 1 m, 2.5 m]", "injection.rate=6 L/min",
                         "stop.radius=4 m"};
  // A power law: dp/dr = -(2 K/b) ((4 + 2/n) Q/(2 pi r b^2))^n.
  Case c = rigid_case(common);
  c.grout.flow_index = 0.5;
  const double factor = 2 * 0.025 / 2e-4 * std::sqrt(8 * 1e-4 / (2 * pi * 4e-8));
  for (const ProbeReading& probe : final_state(c).probes)
    CHECK_THAT(probe.pressure, near(factor * 2 * (2 - std::sqrt(probe.radius)), 1e-3));
}

TEST_CASE("the uplift of a Bingham grout at rest is that of a cone of pressure", "[solver]") {
  const Case c = rigid_case(
      {"borehole.radius=1 mm", "ground={depth: 20 m, density: 2650 kg/m3, cone_angle: 45 deg}",
       "grout.yield_stress=10 Pa", "injection.pressure=1 MPa", "stop.time=1e10 s"});
  const Sample end = final_state(c);
  // With I = 10 m, x = 2 and k2 = 1 + x + x^2 / 3.
  CHECK_THAT(end.ground.uplift_force, near(pi * 100 * 1e6 / 3, 2e-3));
  CHECK_THAT(end.ground.uplift, near(1e6 / (3 * (3 + 4.0 / 3) * 2650 * 9.81 * 20), 2e-3));
  CHECK(end.ground.heave == 0);
}

TEST_CASE("the ground's warnings", "[solver]") {
  const std::string text = warned(elastic_case({"ground.depth=10 m", "ground.density=2000 kg/m3",
                                                "injection.rate=20 L/min", "stop.time=10 min"}));
  CHECK_THAT(text, mentions("half the depth") && mentions("uplift force exceeds"));
  CHECK_THAT(
      warned(elastic_case({"ground.depth=40 m", "injection.rate=20 L/min", "stop.time=10 min"})),
      !mentions("half the depth"));
}

}  // namespace groutflow::test::elastic_test
