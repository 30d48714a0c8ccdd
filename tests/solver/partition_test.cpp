#include "io/case/case_file.hpp"
#include "numerics/sampling.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/regridding.hpp"
#include "solver/planar/stepper.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::partition_test {
namespace {

using namespace planar;

/// The pressures at the holes, and the grouted area, after each of some steps.
std::vector<double> history_of(const Case& c, bool grows) {
  Domain domain(c, Ranks::alone(), grows ? std::optional(first_extent(c)) : std::nullopt);
  State state = initial_state(domain);
  update_wells(domain, state);
  Stepper stepper(domain);
  LoadBalancer balancer;
  std::vector<double> history;
  int regriddings = 0;
  while (state.area < 7) {
    regriddings += balancer.update(domain, state) ? 1 : 0;
    state = stepper.advance(state, next_pump_time(domain, state), infinity).value().state;
    update_wells(domain, state);
    history.insert(history.end(), {state.area, state.holes.front().pressure, state.time});
  }
  CHECK((regriddings > 0) == grows);
  return history;
}

}  // namespace

TEST_CASE("a window is made up of its parts within and without another", "[solver]") {
  for (std::uint64_t trial = 0; trial < 200; ++trial) {
    const auto draw = [trial](std::uint64_t i) {
      return static_cast<int>(9 * random_fraction(trial, 0, i));
    };
    const Window a{draw(0), draw(1), draw(2), draw(3)};
    const Window b{draw(4), draw(5), draw(6), draw(7)};
    std::size_t cells = a.within(b).cells();
    for (const Window& part : a.without(b)) {
      cells += part.cells();
      CHECK((part.within(b).cells() == 0 && part.within(a) == part));
    }
    CHECK(cells == a.cells());
    CHECK(a.within(a.joined(b)).cells() == a.cells());
  }
}

TEST_CASE("a grid that grows with the grout takes the steps of the whole plane", "[solver]") {
  const std::string ground =
      GENERATE(as<std::string>(),
               "fracture: {model: rigid, aperture: 0.2 mm, leak_off: 1e-6 m/s^0.5}\n"
               "plane: {size: 9 m, cell: 0.08 m, dip: 30 deg, roughness: {sigma: 0.4, "
               "correlation_length: 1 m}}\n",
               "fracture: {model: bed, bed_coefficient: 50 MPa/m, soil: clay}\nplane: {size: 9 m, "
               "cell: 0.08 m}\n",
               "fracture: {model: elastic, youngs_modulus: 2 GPa, poissons_ratio: 0.25}\n"
               "plane: {size: 9 m, cell: 0.08 m}\n");
  CAPTURE(ground);
  const Case c =
      parse_case(
          ground +
              "borehole: {radius: 30 mm}\nground: {normal_stress: 3 MPa}\n"
              "grout: {viscosity: {law: exponential, initial: 30 mPa s, time_scale: 10 min}, "
              "yield_stress: 1 Pa, clock: age, density: 1500 kg/m3}\n"
              "injection: {rate: 5 L/min}\nstop: {time: 1 h}\n",
          "c.yaml")
          .definition;
  const std::vector<double> growing = history_of(c, true);
  const std::vector<double> whole = history_of(c, false);
  REQUIRE(growing.size() == whole.size());
  for (std::size_t i = 0; i < whole.size(); ++i) CHECK_THAT(growing[i], near(whole[i], 1e-6));
}

}  // namespace groutflow::test::partition_test
