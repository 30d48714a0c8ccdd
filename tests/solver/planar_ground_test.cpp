#include <fmt/format.h>

#include <cmath>

#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"

// Leak-off and layers of stress in a plane, between walls that follow the local pressure.
namespace groutflow::test::planar_ground_test {

TEST_CASE("a plane leaks off as the radial solver does", "[solver][planar]") {
  const std::string pause =
      "injection={stages: [{duration: 2 min, rate: 10 L/min}, {duration: 20 min, rate: 0}, "
      "{duration: 1 min, rate: 20 L/min}]}";
  Overrides keys{"ground.normal_stress=0.1 MPa", "grout={viscosity: 50 mPa s}", pause,
                 GENERATE("fracture={model: rigid, aperture: 0.5 mm}",
                          "fracture={model: bed, soil: sand, bed_coefficient: 400 MPa/m}"),
                 "fracture.leak_off=2e-5 m/s^0.5"};
  CAPTURE(keys);
  const Sample radial = final_state(rigid_case(keys));
  keys.push_back(
      fmt::format("plane={{size: {:e} m, cell: {:e} m}}", 2.4 * radial.radius, radial.radius / 20));
  const RunResult run = solved(rigid_case(keys));
  CHECK_THAT(run.history.back().radius, near(radial.radius, 0.015));
  CHECK_THAT(run.history.back().leaked_volume, near(radial.leaked_volume, 0.015));
  CHECK(run.mass_error() < 1e-9);
}

// At rest in a bed of compliance c, the square of the net pressure falls by 4 tau/c in each metre.
TEST_CASE("a split in a bed rests where its layers' stresses allow", "[solver][planar]") {
  const double step_up = GENERATE(-10e3, 30e3, 200e3);
  CAPTURE(step_up);
  const Case c =
      bed_case({"fracture={model: bed, soil: constant, bed_coefficient: 200 MPa/m}",
                "ground.normal_stress=200 kPa", "grout={viscosity: 10 mPa s, yield_stress: 10 Pa}",
                "injection={pressure: 300 kPa}", "stop={time: 1e8 s}",
                fmt::format("plane={{size: 7 m, cell: 0.125 m, layers: [{{y: [1 m, 9 m], "
                            "normal_stress: {:e} Pa}}]}}",
                            200e3 + step_up)});
  constexpr double fall = 4 * 10 / (2 / 200e6);
  const double in_layer = std::sqrt(1e10 - fall * (1 - c.borehole.radius)) - step_up;
  const Extent extent = solved(c).plane.value().extent;
  CHECK_THAT(extent.y_max, near(1 + std::pow(std::max(in_layer, 0.0), 2) / fall, 0.03));
  CHECK_THAT(-extent.y_min, near(c.borehole.radius + 1e10 / fall, 0.03));
}

TEST_CASE("a band that holds the hole is the same as layers round it", "[solver][planar]") {
  const auto extent = [](const std::string& stress, const std::string& layers) {
    return solved(bed_case({"fracture={model: bed, soil: constant, bed_coefficient: 50 MPa/m}",
                            "grout={viscosity: 0.5 Pa s}", "injection={rate: 20 L/min}",
                            "stop={time: 30 s}", "ground.normal_stress=" + stress,
                            "plane={size: 5 m, cell: 0.125 m, layers: " + layers + "}"}))
        .plane.value()
        .extent;
  };
  const Extent inside = extent("230 kPa", "[{y: [-0.5 m, 0.75 m], normal_stress: 200 kPa}]");
  const Extent round = extent("200 kPa",
                              "[{y: [-9 m, -0.5 m], normal_stress: 230 kPa}, "
                              "{y: [0.75 m, 9 m], normal_stress: 230 kPa}]");
  CHECK_THAT(inside.x_max, near(round.x_max, 1e-9));
  CHECK_THAT(inside.y_min, near(round.y_min, 1e-9));
  CHECK(inside.x_max > 1.1 * inside.y_max);
}

}  // namespace groutflow::test::planar_ground_test
