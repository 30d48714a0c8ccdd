#include <cmath>

#include "models/analytic/rigid_joint.hpp"
#include "solver/radial/solve.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::stops_test {
namespace {

constexpr closed_form::RigidJoint joint{0.03, 2e-4};
constexpr double pumped = 2 / 6e4;

}  // namespace

TEST_CASE("each stop is located exactly", "[solver]") {
  // All of these are the same moment of one run.
  const double time = GENERATE(1e-3, 7.0, 5000.0);
  const double radius = joint.radius_holding(pumped * time);
  const double pressure = joint.newtonian_drive(0.025, pumped, radius);
  Case c = rigid_case({"injection.rate=2 L/min", "stop.time=1e6 s"});
  const auto check = [&](std::optional<double> Stops::*stop, double value, StopReason reason) {
    Case stopped = c;
    stopped.stop.*stop = value;
    const RunResult result = solved(stopped);
    CHECK(result.stop_reason == reason);
    CHECK_THAT(result.history.back().time, near(time, 2e-6));
    return result.history.back();
  };
  CHECK(check(&Stops::time, time, StopReason::time).time == time);
  CHECK_THAT(check(&Stops::volume, pumped * time, StopReason::volume).volume,
             near(pumped * time, 1e-10));
  CHECK_THAT(check(&Stops::radius, radius, StopReason::radius).radius, near(radius, 1e-10));
  CHECK_THAT(check(&Stops::pressure, pressure, StopReason::pressure).pressure,
             near(pressure, 1e-10));
  const double gin = pressure * pumped * time;
  CHECK_THAT(check(&Stops::gin, gin, StopReason::gin).gin(), near(gin, 1e-10));
}

TEST_CASE("of two stops within one step, the first ends the run", "[solver]") {
  const RunResult result =
      solved(rigid_case({"injection.rate=60 L/min", "stop={volume: 100 L, time: 100.001 s}"}));
  CHECK(result.stop_reason == StopReason::volume);
}

TEST_CASE("a pressure that is only just reached at its peak stops the run", "[solver]") {
  // At a steady rate in clay the pressure rises, then falls as the bed softens.
  Case c = bed_case({"fracture.soil=clay", "injection.rate=20 L/min", "stop.time=10 s",
                     "numerics.tolerance=1e-7"});
  c.output.times = {1e-5};
  double peak = 0;
  for (const Sample& sample : solved(c).history) peak = std::max(peak, sample.pressure - 1e5);
  c.numerics = {};
  c.output = {};
  c.stop.pressure = 1e5 + 0.998 * peak;
  CHECK(solved(c).stop_reason == StopReason::pressure);
}

TEST_CASE("the rate stop", "[solver]") {
  const double radius =
      0.03 * std::exp(1e6 / joint.newtonian_drive(0.025, pumped, 0.03 * std::exp(1)));
  const double time = joint.time_to_reach({0.025, 0, 1}, 1e6, radius);
  const RunResult at_once = solved(rigid_case({"injection.pressure=1 MPa", "stop.rate=2 L/min"}));
  CHECK(at_once.stop_reason == StopReason::rate);
  CHECK_THAT(at_once.history.back().rate, near(pumped, 1e-9));
  CHECK_THAT(at_once.history.back().time, near(time, 1e-3));

  const Sample later = final_state(
      rigid_case({"injection.pressure=1 MPa", "stop={rate: 2 L/min, rate_duration: 5 min}"}));
  CHECK_THAT(later.time - at_once.history.back().time, near(300, 1e-9));

  SECTION("a pause or a rising ramp is no refusal") {
    CHECK(solved(rigid_case({"injection.stages=[{duration: 9 s, pressure: {from: 0, to: 2 MPa}}, "
                             "{duration: 1 h, rate: 0}, "
                             "{duration: 9 s, pressure: 2 MPa}]",
                             "stop.rate=1 L/min"}))
              .stop_reason == StopReason::schedule);
  }
  SECTION("the wait starts afresh when the rate recovers") {
    const Sample end = final_state(rigid_case(
        {"injection.stages=[{duration: 50 s, pressure: 1 bar}, {duration: 9 s, pressure: 2 MPa}, "
         "{duration: 1 h, pressure: 1 bar}]",
         "stop={rate: 1 L/min, rate_duration: 1 min}"}));
    CHECK_THAT(end.time, near(119, 1e-4));
  }
}

TEST_CASE("a Bingham front never passes its greatest penetration", "[solver]") {
  using Row = std::pair<const char*, double>;
  for (const auto& [grout, greatest] :
       {Row{"{viscosity: 25 mPa s, yield_stress: 5 Pa}", 20},
        Row{"{viscosity: 1 mPa s, yield_stress: 200 Pa}", 0.5},
        Row{"{consistency: 1 mPa s^1.5, flow_index: 1.5, yield_stress: 50 Pa}", 2}}) {
    CAPTURE(grout);
    const RunResult result = solved(
        rigid_case({std::string("grout=") + grout, "injection.pressure=1 MPa", "stop.time=1e9 s"}));
    const double penetration = result.history.back().radius - 0.03;
    CHECK(result.history.back().time == 1e9);
    CHECK(penetration < greatest * (1 + 1e-7));
    CHECK(penetration > greatest * (1 - 1e-4));
    CHECK(result.steps < 300);
  }
}

TEST_CASE("a grout at rest with no stop left to reach refuses", "[solver]") {
  const RunResult bingham = solved(
      rigid_case({"grout.yield_stress=5 Pa", "injection.pressure=1 MPa", "stop.radius=25 m"}));
  CHECK(bingham.stop_reason == StopReason::refusal);
  CHECK_THAT(bingham.history.back().radius, near(20.03, 2e-4));
  CHECK(solved(rigid_case({"grout.yield_stress=5 Pa", "injection.pressure=1 MPa",
                           "stop.radius=20.0299 m"}))
            .stop_reason == StopReason::radius);

  const RunResult gel =
      solved(rigid_case({"grout.viscosity={law: exponential, initial: 10 mPa s, time_scale: 100 s}",
                         "injection.pressure=1 MPa"}));
  CHECK(gel.stop_reason == StopReason::refusal);
  CHECK_THAT(gel.history.back().radius, near(joint.newtonian_radius(1e6, 100 / 0.01), 1e-4));
}

TEST_CASE("the greatest penetration heeds a GIN ceiling", "[solver]") {
  const Overrides job{"grout.yield_stress=5 Pa", "injection={pressure: 2 MPa, gin: 500 bar L}",
                      "stop.penetration=0.99999"};
  const RunResult result = solved(rigid_case(job));
  const Sample& end = result.history.back();
  CHECK(result.stop_reason == StopReason::penetration);
  CHECK_THAT(2 * 5 * (end.radius - 0.03) / 2e-4 * end.volume, near(5e4, 1e-4));
}

TEST_CASE("a grout that thins strongly with shear refuses too", "[solver]") {
  const RunResult result =
      solved(rigid_case({"grout={consistency: 0.5 Pa s^0.15, flow_index: 0.15, yield_stress: 5 Pa}",
                         "injection.pressure=1 MPa"}));
  CHECK(result.stop_reason == StopReason::refusal);
}

TEST_CASE("the peak pressure does not depend on the length of the run", "[solver]") {
  const auto peak = [](const std::string& time) {
    return solved(bed_case({"fracture.soil=clay", "injection.rate=10 L/min", "stop.time=" + time}))
        .peak_pressure;
  };
  CHECK_THAT(peak("1 h") - 1e5, near(peak("10 s") - 1e5, 1e-3));
}

TEST_CASE("a run that cannot meet its stop ends with a reason", "[solver]") {
  const auto reason = [](const Case& c) { return solve_radial(c, Ranks::alone()).stop_reason; };
  CHECK(reason(rigid_case({"injection.rate=2 L/min", "stop.pressure=100 MPa"})) ==
        StopReason::endless);
  CHECK(reason(bed_case({"fracture.soil=clay", "injection.pressure=0.3 MPa", "stop.time=1 h"})) ==
        StopReason::runaway);
  CHECK(reason(rigid_case({"grout.viscosity={law: exponential, initial: 10 mPa s, time_scale: 1 s}",
                           "injection.rate=2 L/min", "stop.time=1 h"})) == StopReason::refusal);
}

TEST_CASE("too low a pressure gives no take, and says why", "[solver]") {
  const RunResult wet = solved(
      rigid_case({"ground.water_pressure=2 bar", "injection.pressure=1 bar", "stop.time=1 h"}));
  CHECK(wet.stop_reason == StopReason::refusal);
  CHECK(wet.history.back().volume == 0);
  CHECK(wet.history.back().radius == 0.03);
  CHECK_THAT(wet.remark, mentions("groundwater"));
  CHECK_THAT(solved(bed_case({"injection.pressure=100 kPa"})).remark, mentions("too low to split"));
}

TEST_CASE("profiles are stored at even and at requested times", "[solver]") {
  std::vector<double> times;
  const RunResult timed =
      solved(bed_case({"injection.rate=2 L/min", "stop.time=100 s",
                       "output={snapshots: 4, times: [0 s, 1 ms, 50 s, 1 min]}"}));
  times.reserve(timed.profiles.size());
  for (const Profile& profile : timed.profiles) times.push_back(profile.time);
  CHECK(times == std::vector<double>{0, 1e-3, 25, 50, 60, 75, 100});

  const RunResult open =
      solved(bed_case({"injection.rate=2 L/min", "stop.radius=3 m", "output.snapshots=40"}));
  CHECK(open.profiles.size() == 40);
  CHECK(open.profiles.back().time == open.history.back().time);
}

TEST_CASE("an observer can interrupt a run, which keeps what it has", "[solver]") {
  const RunResult result =
      solve_radial(bed_case({"injection.rate=2 L/min", "stop.time=100 s"}), Ranks::alone(),
                   [](const Sample& latest, const auto&) { return latest.time < 50; });
  CHECK(result.stop_reason == StopReason::interrupted);
  CHECK(result.profiles.back().time == result.history.back().time);
  CHECK((result.history.back().time >= 50 && result.history.back().time < 100));
}

TEST_CASE("an observer can interrupt a long start-up phase", "[solver]") {
  const RunResult result = solve_radial(
      bed_case({"injection.rate=2 L/min", "stop.time=100 s", "numerics.tolerance=1e-10"}),
      Ranks::alone(), [](const auto&...) { return false; });
  CHECK(result.stop_reason == StopReason::interrupted);
  CHECK(result.steps <= 100);
  CHECK(result.history.size() == 1);
}

}  // namespace groutflow::test::stops_test
