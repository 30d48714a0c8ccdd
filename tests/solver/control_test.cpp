#include <fmt/format.h>

#include <cmath>
#include <map>

#include "solver/control/events.hpp"
#include "solver/solve.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// The rules that end a run, each tried on both solvers. All data is synthetic.
namespace groutflow::test::control_test {
namespace {

/// Adds a plane of that size, if the run is to be planar.
Overrides on_each_solver(Overrides keys, bool planar, double size) {
  if (planar) keys.push_back(fmt::format("plane={{size: {} m, cell: {} m}}", size, size / 80));
  return keys;
}

}  // namespace

TEST_CASE("a low rate that is rising does not meet stop.rate", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(bed_case(
      on_each_solver({"fracture.soil=clay", "grout.viscosity=1.5 Pa s",
                      "injection.pressure=140 kPa", "stop={rate: 100 L/min, radius: 0.9 m}"},
                     planar, 2.4)));
  CHECK(run.stop_reason == StopReason::radius);
  CHECK(run.history.back().rate < 100 / 6e4);
}

TEST_CASE("a ceiling under the water's pressure does not meet stop.rate", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run =
      solved(rigid_case(on_each_solver({"ground.water_pressure=0.4 MPa", "stop.rate=0.1 L/min",
                                        "injection.stages=[{duration: 1 min, pressure: 2 MPa}, "
                                        "{duration: 9 min, pressure: 0.1 MPa}]"},
                                       planar, 8)));
  CHECK(run.stop_reason == StopReason::schedule);
  CHECK(run.history.back().rate == 0);
}

TEST_CASE("a falling rate meets stop.rate, after its wait", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const auto end = [planar](const std::string& wait) {
    return solved(rigid_case(on_each_solver(
        {"injection.pressure=0.5 MPa", "stop.rate=1.1 L/min", "stop.rate_duration=" + wait}, planar,
        8)));
  };
  const RunResult at_once = end("0 s");
  CHECK(at_once.stop_reason == StopReason::rate);
  // By the cubic law, the rate is pi b^3 dp / (6 mu ln(R / r_w)).
  const double radius = 0.03 * std::exp(pi * 8e-12 * 5e5 / (6 * 0.025 * 1.1 / 6e4));
  CHECK_THAT(at_once.history.back().radius, near(radius, 0.02));
  CHECK_THAT(end("20 s").history.back().time, near(at_once.history.back().time + 20, 1e-6));
}

TEST_CASE("a change of the pump that leaves the rate low does not restart the wait",
          "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const auto end = [planar](const std::string& second_pressure) {
    return final_state(rigid_case(on_each_solver({"injection.stages=[{duration: 100 s, pressure: "
                                                  "0.5 MPa}, {duration: 1 h, pressure: " +
                                                      second_pressure + "}]",
                                                  "stop={rate: 1.5 L/min, rate_duration: 150 s}"},
                                                 planar, 12)))
        .time;
  };
  const double unchanged = end("0.5 MPa");
  CHECK(unchanged > 150);
  CHECK(unchanged < 250);
  CHECK_THAT(end("0.4 MPa"), near(unchanged, 1e-3));
  CHECK(end("0.9 MPa") > 250);
}

TEST_CASE("a run ends on each stop", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  struct Stop {
    const char* key;
    double value;
    double (*measure)(const Sample&);
  };
  const Stop stop =
      GENERATE(Stop{"time", 77, [](const Sample& s) { return s.time; }},
               Stop{"volume", 0.01, [](const Sample& s) { return s.volume; }},
               Stop{"radius", 1.2, [](const Sample& s) { return s.radius; }},
               Stop{"pressure", 5e5, [](const Sample& s) { return s.pressure; }},
               Stop{"gin", 3e3, [](const Sample& s) { return s.gin(); }},
               Stop{"opening", 4e-4, [](const Sample& s) { return s.ground.opening; }},
               Stop{"heave", 3e-5, [](const Sample& s) { return s.ground.heave; }},
               Stop{"uplift", 0.08, [](const Sample& s) { return s.ground.uplift; }});
  const std::map<std::string, std::string> units{
      {"time", "s"},    {"volume", "m3"}, {"radius", "m"}, {"pressure", "Pa"},
      {"gin", "Pa m3"}, {"opening", "m"}, {"heave", "m"},  {"uplift", ""}};
  CAPTURE(planar, stop.key);
  const RunResult run = solved(bed_case(
      on_each_solver({"ground={normal_stress: 0.1 MPa, depth: 5 m, density: 2000 kg/m3}",
                      "fracture.aperture=0.5 mm", "fracture.bed_coefficient=2 GPa/m",
                      "grout={viscosity: 0.3 Pa s, yield_stress: 40 Pa}", "injection.rate=6 L/min",
                      fmt::format("stop.{}={} {}", stop.key, stop.value, units.at(stop.key))},
                     planar, 10)));
  CHECK(name(run.stop_reason) == stop.key);
  CHECK_THAT(stop.measure(run.history.back()), near(stop.value, planar ? 1e-3 : 1e-9));
}

TEST_CASE("the pump passes from its rate to its pressure and its GIN", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(rigid_case(on_each_solver(
      {"injection={rate: 2 L/min, pressure: 0.8 MPa, gin: 40 bar L}", "stop.time=10 min"}, planar,
      10)));
  CHECK(limits_in_turn(run) == "rate pressure gin");
  for (const Sample& sample : run.history) {
    CHECK(sample.volume <= sample.time * 2 / 6e4 * (1 + 1e-6));
    CHECK(sample.pressure <= 8e5 * (1 + 1e-6));
    CHECK(sample.gin() <= 4e3 * (1 + 1e-5));
  }
  CHECK_THAT(run.history.back().gin(), near(4e3, 1e-5));
}

TEST_CASE("steps end on the output's times and on the corners of a law", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(rigid_case(on_each_solver(
      {"grout.viscosity={law: table, points: [[0 s, 20 mPa s], [61.3 s, 30 mPa s], [1 h, 1 Pa s]]}",
       "injection.stages=[{duration: 47.1 s, rate: 1 L/min}, {duration: 52.9 s, rate: 2 L/min}]",
       "output={times: [83.7 s], snapshots: 3}"},
      planar, 6)));
  CHECK(run.stop_reason == StopReason::schedule);
  for (const double time : {100.0 / 3, 47.1, 61.3, 200.0 / 3, 83.7, 100.0}) {
    const double litres = (std::min(time, 47.1) + 2 * std::max(time - 47.1, 0.0)) / 60;
    CHECK_THAT(sample_at(run, time).volume, near(litres / 1000, 1e-9));
  }
}

TEST_CASE("a stop.time that the stages' sum rounds under does not enter the next stage",
          "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(
      rigid_case(on_each_solver({"injection.stages=[{duration: 0.7 s, pressure: 1 MPa}, {duration: "
                                 "0.1 s, pressure: 1 MPa}, {duration: 1 s, pressure: 9 MPa}]",
                                 "stop.time=0.8 s"},
                                planar, 2)));
  CHECK(run.stop_reason == StopReason::time);
  CHECK_THAT(run.peak_pressure, near(1e6, 1e-9));
}

TEST_CASE("steps end on the corners of a delayed hole's grout", "[solver][control]") {
  const RunResult run = solved(rigid_case(
      {"grout.viscosity={law: table, points: [[0 s, 20 mPa s], [61.3 s, 30 mPa s], [1 h, 1 Pa s]]}",
       "injection.rate=1 L/min", "stop.time=2 min",
       "plane={size: 5 m, cell: 0.1 m, holes: [{position: [0, 0], delay: 20 s}]}"}));
  CHECK_THAT(sample_at(run, 20 + 61.3).volume, near(61.3 / 6e4, 1e-9));
}

TEST_CASE("a grout has set when its rate needs more than the strongest pump", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const Overrides pumped{"injection.rate=0.5 L/min", "stop.volume=9 L"};
  Overrides setting = pumped;
  setting.emplace_back("grout.viscosity={law: exponential, initial: 10 mPa s, time_scale: 1 min}");
  const RunResult run = solved(rigid_case(on_each_solver(setting, planar, 8)));
  CHECK(run.stop_reason == StopReason::refusal);
  CHECK_THAT(run.remark, mentions("has set"));
  // The cubic law gives the pressure at any time.
  const auto surplus = [](double time) {
    const double rate = 0.5 / 6e4;
    const double radius = std::sqrt(0.03 * 0.03 + rate * time / (pi * 2e-4));
    return 6 * 0.01 * std::exp(time / 60) * rate * std::log(radius / 0.03) / (pi * 8e-12) - 1e8;
  };
  CHECK_THAT(run.history.back().time, near(root_of_increasing(surplus, 100).value(), 2e-3));

  // A planned end is kept.
  setting.emplace_back("stop.time=15 min");
  CHECK(solved(rigid_case(on_each_solver(setting, planar, 8))).stop_reason == StopReason::time);

  // A steady grout does not set, and its pressure says how far out the case is.
  Overrides thick = pumped;
  thick.emplace_back("grout.viscosity=100 Pa s");
  CHECK(solved(rigid_case(on_each_solver(thick, planar, 10))).stop_reason == StopReason::volume);
}

TEST_CASE("grout at rest refuses, unless a table will thin it again", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const RunResult run = solved(rigid_case(on_each_solver(
      {"injection.pressure=0.2 MPa", "grout.clock=elapsed",
       "grout.yield_stress={law: table, points: [[0 s, 20 Pa], [1e8 s, 20 Pa], [1.1e8 s, 10 Pa]]}"},
      planar, 6)));
  CHECK(run.stop_reason == StopReason::refusal);
  CHECK_THAT(run.history.back().radius, near(0.03 + 2e5 * 2e-4 / (2 * 10), planar ? 0.01 : 1e-3));
}

TEST_CASE("grout does not overshoot its rest at the end of a slow ramp", "[solver][control]") {
  const bool planar = GENERATE(false, true);
  const Sample end = final_state(
      rigid_case(on_each_solver({"grout.yield_stress=10 Pa",
                                 "injection.stages=[{duration: 1e8 s, pressure: {from: 0 MPa, to: "
                                 "0.2 MPa}}, {duration: 1e9 s, pressure: 0.2 MPa}]"},
                                planar, 6)));
  CHECK_THAT(end.radius, near(0.03 + 2e5 * 2e-4 / (2 * 10), planar ? 5e-3 : 1e-3));
}

TEST_CASE("stop.pressure is met on a ramp before the ground splits", "[solver][control]") {
  const double top = GENERATE(2.0, 1.7);  // MPa: above the breakdown pressure, and under it
  const RunResult run = solved(rigid_case(
      {"ground.normal_stress=1.3 MPa",
       "fracture={model: elastic, youngs_modulus: 40 GPa, poissons_ratio: 0.25, toughness: 0.1 MPa "
       "m^0.5}",
       fmt::format("injection.stages=[{{duration: 10 min, pressure: {{from: 0 MPa, to: {} MPa}}}}]",
                   top),
       "stop.pressure=1.6 MPa"}));
  CHECK(run.stop_reason == StopReason::pressure);
  CHECK_THAT(run.history.back().time, near(600 * 1.6 / top, 1e-12));
  CHECK_THAT(run.peak_pressure, near(1.6e6, 1e-12));
  CHECK(run.history.back().volume == 0);
}

TEST_CASE("the first of two events is located, whether smooth or a jump", "[solver][control]") {
  RandomGenerator random(5);
  for (int draw = 0; draw < 200; ++draw) {
    const std::array times{random.uniform(0.01, 1), random.uniform(0.01, 1)};
    const bool jumps = random.chance(0.5);
    const double power = random.log_uniform(0.3, 5);
    const auto events_at = [&](double time) {
      const double second = jumps ? (time < times[1] ? -1.0 : 1.0) : time - times[1];
      return control::Events{
          {.excess = std::pow(time / times[0], power) - 1, .precision = 1e-9, .margin = 1e-9},
          {.excess = second, .precision = 1e-9, .margin = 1e-9}};
    };
    double tried = 0;
    double kept = 1;
    CHECK(control::locate_event(
        events_at(0), events_at(1),
        {.step = 1,
         .shortest = 1e-9,
         .smooth_trials = 12,
         .width = 1e-5,
         .attempt = [&](double size) { return std::optional(events_at(tried = size)); },
         .keep = [&] { kept = tried; }}));
    CHECK_THAT(kept, near(std::min(times[0], times[1]), 2e-5));
  }
}

TEST_CASE("the radial solver refuses a planar case", "[solver][control]") {
  const Case c = rigid_case(on_each_solver({"injection.rate=1 L/min", "stop.time=1 s"}, true, 4));
  CHECK_THROWS_WITH(solve_radial(c, Ranks::alone()), mentions("solve()"));
}

}  // namespace groutflow::test::control_test
