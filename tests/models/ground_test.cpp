#include <cmath>

#include "models/analytic/rigid_joint.hpp"
#include "models/analytic/zhang.hpp"
#include "models/asymptotics.hpp"
#include "numerics/quadrature.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::ground_test {

TEST_CASE("every soil has the plate's own coefficient at the plate's size", "[models]") {
  for (const Soil soil : {Soil::clay, Soil::sand, Soil::constant}) {
    CHECK_THAT(compliance(Bed{soil, 5e6}, 0.15), near(2 / 5e6, 1e-15));
  }
  CHECK_THAT(compliance(Bed{Soil::clay, 5e6}, 1.5), near(20 / 5e6, 1e-15));
  CHECK_THAT(compliance(Bed{Soil::sand, 5e6}, 1e9), near(8 / 5e6, 1e-9));
}

TEST_CASE("aperture means are integrals over the pressure, across the threshold too", "[models]") {
  const LocalAperture<0> law{1e-3, 200, 1e-5};
  const auto mean = [&](int power) {
    const auto f = [&](double p) { return std::pow(law.at(p).value, power); };
    return (integrate(f, 50, 200) + integrate(f, 200, 900)) / 850;
  };
  for (const auto& means : {law.between(900, 50), law.between(50, 900)}) {
    CHECK_THAT(means.first.value, near(mean(1), 1e-12));
    CHECK_THAT(means.second.value, near(mean(2), 1e-12));
    CHECK_THAT(means.third.value, near(mean(3), 1e-12));
  }
  const LocalAperture<0> split{0, 0, 1e-5};
  CHECK_THAT(split.interpolate(800, 0, 7.0 / 8), near(400, 1e-12));
}

TEST_CASE("Zhang's integral B(R) is that of the paper's table 1", "[models]") {
  for (const Point row : {Point{0.5, 0.0952738}, Point{1, 0.3810952}, Point{1.5, 0.8574644},
                          Point{2, 1.5243811}, Point{2.5, 2.3818456}}) {
    CHECK_THAT(closed_form::zhang_shape_factor() * row.x * row.x, near(row.y, 3e-7));
  }
}

TEST_CASE("Zhang's closed form in clay is the paper's equation 22", "[models]") {
  const double q = 20 / 6e4;
  const double mu = 0.003182 * std::pow(200, 2.23);
  const double radius =
      std::pow(5e6 * q * q * q * std::pow(200, 4) / mu / (107.89 * pi * pi * pi), 1.0 / 9);
  // The paper rounds the shape factor to 0.381.
  CHECK_THAT(closed_form::zhang_spread({Soil::clay, 5e6}, mu, q, 200).radius, near(radius, 2e-4));
}

TEST_CASE("Zhang's closed form for Nanjing, and the paper's table 4", "[models]") {
  const auto at = [](const std::string& rate) {
    return closed_form::zhang_at_stop(
               bed_case({"borehole.radius=37.5 mm", "ground.normal_stress=92 kPa",
                         "fracture.soil=sand", "fracture.bed_coefficient=16.67 MPa/m",
                         "grout={preset: cs-3:1}", "injection.rate=" + rate,
                         "stop.pressure=0.5 MPa"}))
        .value();
  };
  const auto slow = at("40 L/min");
  const auto fast = at("70 L/min");
  // What the paper's equations give.
  CHECK_THAT(fast.time / 60, near(23.02, 5e-4));
  CHECK_THAT(slow.time / 60, near(29.89, 5e-4));
  CHECK_THAT(slow.aperture(0.5), near(0.1308, 8e-4));
  CHECK_THAT(fast.aperture(0.5), near(0.1354, 8e-4));
  // What it prints lies 1 to 2 % above those times, and 7 to 8 % above those widths.
  CHECK_THAT(23.34 * 60 / fast.time, near(1.014, 1e-3));
  CHECK_THAT(30.51 * 60 / slow.time, near(1.021, 1e-3));
  CHECK_THAT(0.14152 / slow.aperture(0.5), near(1.082, 1e-3));
  CHECK_THAT(0.14499 / fast.aperture(0.5), near(1.071, 1e-3));
  // What was measured: the time is bracketed, and the width overstated.
  CHECK((fast.time < 25.8 * 60 && 25.8 * 60 < slow.time));
  CHECK(slow.aperture(0.5) > 0.0917);
}

TEST_CASE("Zhang's closed form is offered only where it applies", "[models]") {
  CHECK(closed_form::zhang_at_stop(bed_case({"injection.rate=1 L/min", "stop.time=1 min"})));
  for (const char* change : {"fracture.aperture=1 mm", "grout.yield_stress=1 Pa", "grout.clock=age",
                             "injection={pressure: 1 MPa}"}) {
    CHECK_FALSE(closed_form::zhang_at_stop(
        bed_case({"injection.rate=1 L/min", "stop.time=1 min", change})));
  }
}

TEST_CASE("quadrature of the slot law gives Gustafson's table", "[models]") {
  CHECK_THAT((closed_form::RigidJoint{0.1, 1e-4}.time_to_reach({0.025, 5, 1}, 1e6, 4.1)),
             near(6000 * 0.23088, 1e-4));
}

TEST_CASE("the greatest penetration", "[models]") {
  const Overrides bingham{"grout.yield_stress=5 Pa", "injection.pressure=1.2 MPa",
                          "ground.water_pressure=0.2 MPa"};
  CHECK_THAT(greatest_penetration(rigid_case(bingham)).value(), near(20, 1e-12));
  CHECK_THAT(
      greatest_penetration(bed_case({"grout.yield_stress=20 Pa", "injection.pressure=200 kPa"}))
          .value(),
      near(5, 1e-12));
  // In clay the bed softens as fast as the grout spreads.
  CHECK_FALSE(greatest_penetration(
      bed_case({"fracture.soil=clay", "grout.yield_stress=20 Pa", "injection.pressure=200 kPa"})));
}

TEST_CASE("stages are cut where a ramp crosses an overall ceiling", "[models]") {
  const std::vector<PumpPeriod> periods =
      pump_periods({{6, infinity, infinity}, {{10, {0, 10}, {}, {}}, {5, {}, {3, 3}, {}}}});
  REQUIRE(periods.size() == 3);
  CHECK(periods[0].end == 6);
  CHECK(periods[0].at(3).rate == 3);
  CHECK(periods[1].at(8).rate == 6);
  CHECK(periods[1].continues(periods[0]));
  CHECK(periods[2].end == 15);
  CHECK(periods[2].at(12).rate == 6);
  CHECK_FALSE(periods[2].continues(periods[1]));

  const auto late = pump_periods({{}, {{4, {0, 0}, {}, {}}, {10, {}, {0, 5}, {}}}});
  CHECK(first_flow_time(late, 2) == 8);
  CHECK_FALSE(first_flow_time(late, 5));
}

}  // namespace groutflow::test::ground_test
