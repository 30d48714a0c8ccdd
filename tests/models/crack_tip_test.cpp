#include "models/walls/crack_tip.hpp"

#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::crack_tip_test {

TEST_CASE("a crack's tip has the known opening under toughness, and under viscosity", "[models]") {
  const Elastic tough{20e9, 0, 1.5e6};
  CHECK_THAT(CrackTip(tough, {0.05}).opening(0.3, 0),
             near(std::sqrt(32 * 0.3 / pi) * 1.5e6 / 20e9, 1e-12));
  const CrackTip viscous({20e9, 0, 0}, {0.05});
  CHECK_THAT(viscous.opening(0.3, 0.01),
             near(std::cbrt(216 * std::sqrt(3.0) * 0.05 * 0.01 / 20e9 * 0.3 * 0.3), 1e-12));
  CHECK_THAT(viscous.exponent(0.3, 0.01), near(2.0 / 3, 1e-12));
  // Where leak-off rules: Lenoach's asymptote, with mu' = 12 mu and C' = 2 C.
  const CrackTip leaking({20e9, 0, 0}, {0.05}, 0.1);
  const double lenoach = 4 / std::pow(15 * (std::sqrt(2.0) - 1), 0.25) *
                         std::pow(4 * 0.6 * 0.6 * 0.01 * 0.2 * 0.2 / (20e9 * 20e9), 0.125);
  CHECK_THAT(leaking.opening(0.3, 0.01), near(lenoach * std::pow(0.3, 0.625), 2e-3));
  CHECK_THAT(leaking.exponent(0.3, 0.01), near(0.625, 1e-3));
  CHECK(CrackTip(tough, {0.05}).distance(1e-6, 0.3, 1).value == 0.3);
}

TEST_CASE("the distance to a crack's front inverts the opening of its tip", "[models]") {
  RandomGenerator random(5);
  const auto decades = [&random](double low, double high) {
    return std::pow(10.0, random.uniform(low, high));
  };
  for (int trial = 0; trial < 200; ++trial) {
    CAPTURE(trial);
    const CrackTip tip(
        {decades(8, 11), 0.25, trial % 2 == 0 ? 0 : decades(3, 6)},
        {decades(-3, 1), trial % 3 == 0 ? 0 : decades(-1, 1), random.uniform(0.3, 1.5)},
        trial % 5 == 0 ? decades(-6, -3) : 0);
    const double distance = decades(-2, 0);
    const double earlier = distance * random.uniform(-0.5, 0.9);
    const double step = decades(-1, 2);
    const double opening = tip.opening(distance, (distance - earlier) / step);
    const Dual<1> found = tip.distance(opening, earlier, step);
    CHECK_THAT(found.value, near(distance, 1e-4));
    const auto at = [&](double factor) {
      return tip.distance(factor * opening, earlier, step).value;
    };
    CHECK_THAT(found.slope[0], near((at(1 + 1e-6) - at(1 - 1e-6)) / (2e-6 * opening), 1e-4));
  }
}

}  // namespace groutflow::test::crack_tip_test
