#include <fmt/format.h>

#include <cmath>

#include "models/asymptotics.hpp"
#include "numerics/quadrature.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// The Barton-Bandis joint. All data is synthetic.
namespace groutflow::test::stiff_joint_test {
namespace {

struct StiffJoint {
  double aperture = 1e-4;
  double stiffness = 5e9;
  double closure = 3e-4;
  double stress = 2e6;
  double water = 0;

  /// The law as it is published, continued with the stiffness above the normal stress.
  [[nodiscard]] double at(double pressure) const {
    const auto closed_by = [this](double effective) {
      return effective / (stiffness + std::max(effective, 0.0) / closure);
    };
    return aperture + closed_by(stress - water) - closed_by(stress - pressure);
  }

  /// Of the aperture's `power`, over the pressure.
  [[nodiscard]] double integral(int power, double pressure) const {
    const auto f = [&](double p) { return std::pow(at(p), power); };
    const double parted = std::min(pressure, stress);
    return integrate(f, water, parted) + (pressure > stress ? integrate(f, parted, pressure) : 0);
  }

  [[nodiscard]] Case pumped(Overrides more) const {
    more.push_back(
        fmt::format("ground={{normal_stress: {:e} Pa, water_pressure: {:e} Pa}}", stress, water));
    more.push_back(
        fmt::format("fracture={{model: barton_bandis, aperture: {:e} m, normal_stiffness: {:e} "
                    "Pa/m, maximum_closure: {:e} m}}",
                    aperture, stiffness, closure));
    return rigid_case(more);
  }
};

StiffJoint random_joint(RandomGenerator& random) {
  const double stress = random.log_uniform(2e5, 1e7);
  return {random.log_uniform(3e-5, 1e-3), random.log_uniform(1e9, 1e11),
          random.log_uniform(5e-5, 2e-3), stress, random.uniform(0, 0.5) * stress};
}

}  // namespace

TEST_CASE("a stiff joint's aperture, its derivative and its inverse follow the law", "[solver]") {
  RandomGenerator random(16);
  for (int draw = 0; draw < 50; ++draw) {
    const StiffJoint joint = random_joint(random);
    const LocalAperture<0> law =
        local_aperture<0>(joint.pumped({"injection.rate=1 L/min", "stop.time=1 s"}), 1.0);
    const double net = random.uniform(0.01, 1.5) * (joint.stress - joint.water);
    const double pressure = joint.water + net;
    CHECK_THAT(law.at(net).value, near(joint.at(pressure), 1e-6));
    CHECK_THAT(law.pressure_at(law.at(net).value), near(net, 1e-8));
    CHECK_THAT(law.compliance_at(net),
               near((joint.at(pressure + 1) - joint.at(pressure - 1)) / 2, 1e-4));
  }
}

TEST_CASE("grout rests in any stiff joint where the integral of b dp holds it", "[solver]") {
  RandomGenerator random(17);
  for (int draw = 0; draw < 12; ++draw) {
    const StiffJoint joint = random_joint(random);
    const double pressure = std::lerp(joint.water, joint.stress, random.uniform(0.2, 1.3));
    const Case c = joint.pumped({"grout.yield_stress=20 Pa",
                                 fmt::format("injection.pressure={} Pa", std::round(pressure))});
    CAPTURE(draw);
    const double expected = joint.integral(1, std::round(pressure)) / (2 * 20);
    CHECK_THAT(greatest_penetration(c).value(), near(expected, 1e-5));
    const RunResult run = solved(c);
    CHECK_THAT(run.history.back().radius - 0.03, near(expected, 1e-3));
    CHECK(run.jacking_time.has_value() == (pressure > joint.stress));
    CHECK((run.peak_jacked_radius() > 0) == (pressure > joint.stress));
    CHECK(run.mass_error() < 1e-9);
  }
}

// Near the hole next to nothing is stored, so the integral of b^3 dp falls as in steady flow.
TEST_CASE("flow through a stiff joint follows the cubic law, in both solvers", "[solver]") {
  const bool planar = GENERATE(false, true);
  const StiffJoint joint;
  Overrides keys{"injection.rate=1 L/min", "stop.time=10 min", "output.probes=[0.6 m]"};
  if (planar) keys.emplace_back("plane={size: 14 m, cell: 0.2 m}");
  const Sample end = final_state(joint.pumped(keys));
  CHECK_THAT(joint.integral(3, end.pressure) - joint.integral(3, end.probes.at(0).pressure),
             near(6 * 0.025 / 6e4 * std::log(0.6 / 0.03) / pi, 0.01));
  CHECK_THAT(end.aperture, near(joint.at(end.pressure), 1e-9));
  CHECK_THAT(end.probes.at(0).aperture, near(joint.at(end.probes.at(0).pressure), 1e-9));
}

TEST_CASE("a stiff joint needs an aperture", "[solver]") {
  CHECK_THROWS_WITH(StiffJoint{.aperture = 0}.pumped({"injection.rate=1 L/min", "stop.time=1 s"}),
                    mentions("fracture.aperture"));
}

}  // namespace groutflow::test::stiff_joint_test
