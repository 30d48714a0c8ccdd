#include <cmath>

#include "models/grout/parcel_age.hpp"
#include "models/grout/slot_flow.hpp"
#include "numerics/quadrature.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::grout_test {

TEST_CASE("time laws give their values and slopes", "[models]") {
  CHECK(evaluate(ConstantLaw{3}, 7).value == 3);
  CHECK(evaluate(PowerLaw{2, 3, 1}, 0).value == 1);
  CHECK_THAT(evaluate(PowerLaw{2, 3, 1}, 2).value, near(17, 1e-15));
  CHECK_THAT(evaluate(PowerLaw{2, 3, 1}, 2).slope[0], near(24, 1e-15));
  CHECK_THAT(evaluate(ExponentialLaw{2, 10}, 10).value, near(2 * std::exp(1), 1e-15));
  CHECK(evaluate(ExponentialLaw{2, 1}, 1e6).value == set_value);

  const TableLaw table{{{10, 1}, {20, 3}, {40, 2}}};
  CHECK(evaluate(table, 0).value == 1);
  CHECK(evaluate(table, 15).value == 2);
  CHECK(evaluate(table, 30).slope[0] == -0.05);
  CHECK(evaluate(table, 99).value == 2);
}

TEST_CASE("the slot law holds the cubic law and Buckingham's", "[models]") {
  const double b = 2e-4;
  const double gradient = 3e5;
  const double cubic = b * b * b * gradient / (12 * 0.025);
  CHECK_THAT(slot_flux({0.025, 0, 1}, b, gradient * b / 2), near(cubic, 1e-14));
  const double z = 0.4;
  CHECK_THAT(slot_flux({0.025, 12, 1}, b, gradient * b / 2),
             near(cubic * (1 - 1.5 * z + z * z * z / 2), 1e-14));
  CHECK(slot_flux({0.025, 30, 1}, b, 30) == 0);
}

TEST_CASE("the slot law is the integral of the velocity profile, and has an inverse", "[models]") {
  RandomGenerator random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Rheology grout{random.log_uniform(1e-3, 100), random.log_uniform(0.1, 200),
                         random.uniform(0.1, 2)};
    const double b = random.log_uniform(1e-5, 1e-2);
    const double stress = grout.yield_stress * (1 + random.log_uniform(1e-4, 1e4));
    CAPTURE(trial);
    // q = 2 times the integral of y times the shear rate, from the plug's edge to the wall.
    const double plug = b / 2 * grout.yield_stress / stress;
    const auto moment = [&](double u) {
      const double y = plug + (b / 2 - plug) * u * u;
      const double over = (stress - grout.yield_stress) * u * u;
      return 4 * u * y * std::pow(over / grout.consistency, 1 / grout.flow_index);
    };
    const double flux = slot_flux(grout, b, stress);
    CHECK_THAT(flux, near((b / 2 - plug) * integrate(moment, 0, 1), 1e-8));
    CHECK_THAT(slot_wall_stress(grout, b, flux) - grout.yield_stress,
               near(stress - grout.yield_stress, 1e-9));
  }
}

TEST_CASE("the injection log gives each parcel's age", "[models]") {
  Grout grout;
  grout.consistency = PowerLaw{1, 2};
  grout.clock = Clock::age;
  InjectionLog log;
  log.append(0, 10, 50, 0, 10, true);  // V = t^2 / 2
  log.append(30, 10, 20, 2, 2, true);  // after a pause of 20 s
  const auto mean = [&](double first, double last) {
    return log.mean(grout, {40, 10, 40}, false, first, last);
  };

  CHECK_THAT(mean(8, 8).clock_time.value, near(50 - 4, 1e-8));
  CHECK_THAT(mean(60, 60).clock_time.value, near(50 - 35, 1e-12));
  CHECK_THAT(mean(90, 90).clock_time.value, near(5, 1e-12));
  CHECK_THAT(mean(0, 50).clock_time.value, near(50 - 20.0 / 3, 1e-8));

  SECTION("grout from either side of a pause is weighed apart") {
    const double older = 50 - (std::pow(100, 1.5) - std::pow(98, 1.5)) / 3;
    CHECK_THAT(mean(49, 51).consistency.value, near((older * older + 19.75 * 19.75) / 2, 1e-8));
  }
  SECTION("time in the hose adds to it") {
    grout.hose_time = 7;
    CHECK_THAT(mean(90, 90).clock_time.value, near(12, 1e-12));
  }
}

}  // namespace groutflow::test::grout_test
