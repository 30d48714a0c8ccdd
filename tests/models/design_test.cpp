#include <cmath>

#include "models/design/joint.hpp"
#include "models/design/rock_mass.hpp"
#include "models/design/treated_ground.hpp"
#include "models/design/uplift.hpp"
#include "models/design/water_test.hpp"
#include "numerics/sampling.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::design_test {
namespace {

constexpr double degree = pi / 180;

/// Numbers between two bounds, in turn, for one seed.
auto draws(std::uint64_t seed) {
  return [seed, index = std::uint64_t{0}](double low, double high) mutable {
    return std::lerp(low, high, random_fraction(seed, 7, index++));
  };
}

Rock random_rock(std::uint64_t seed) {
  auto draw = draws(seed);
  Rock rock{{draw(5e9, 60e9), draw(5e9, 30e9), draw(1e9, 25e9), draw(0, 0.4), draw(-pi, pi)}, {}};
  if (seed % 5 == 0) rock.elastic = LayeredRock::isotropic(3e10);
  for (const double angle : {0, 30, 60, 90})
    rock.toughness.push_back({angle * degree, draw(1e6, 4e6)});
  return rock;
}

/// Equation 5 as it stands, for roots that differ.
double intensity_by_the_formula(const LayeredRock& rock, const StressIntensity& k, double angle) {
  const auto [m1, m2] = rock.roots();
  const std::complex<double> b = std::pow(std::cos(angle) + m2 * std::sin(angle), 1.5);
  const std::complex<double> c = std::pow(std::cos(angle) + m1 * std::sin(angle), 1.5);
  return k.opening * ((m1 * b - m2 * c) / (m1 - m2)).real() +
         k.sliding * ((b - c) / (m1 - m2)).real();
}

}  // namespace

TEST_CASE("k2 is table 3 of Ghazi et al.", "[models]") {
  constexpr std::array<std::array<double, 4>, 4> table{
      {{1, 1.32, 1.58, 2.12}, {1, 1.69, 2.33, 3.73}, {1, 2.12, 3.25, 5.85}, {1, 2.60, 4.33, 8.46}}};
  constexpr std::array angles{0, 30, 45, 60};
  for (std::size_t row = 0; row < 4; ++row) {
    for (std::size_t column = 0; column < 4; ++column) {
      const Uplift uplift{{5.0 * static_cast<double>(row + 1), 2650, angles.at(column) * degree},
                          10};
      CHECK(std::abs(uplift.k2() - table.at(row).at(column)) <= 0.005);
    }
  }
}

TEST_CASE("the approximate k2 is 3 % high at the angles of table 2, and 5 % at steeper ones",
          "[models]") {
  const auto [ratio, printed, true_angle] = GENERATE(table<double, double, double>(
      {{0.5, 47, 56.9}, {1, 28, 37.5}, {1.5, 20, 27.1}, {2, 15, 21.0}}));
  const auto excess = [depth = ratio](double angle) {
    const Uplift uplift{{depth, 2650, angle * degree}, 1};
    return uplift.approximate_k2() / uplift.k2() - 1;
  };
  CHECK(std::abs(excess(printed) - 0.03) < 0.0015);
  CHECK(excess(true_angle - 0.06) < 0.05);
  CHECK(excess(true_angle + 0.06) > 0.05);
}

TEST_CASE("the uplift limits balance the cone's weight", "[models]") {
  const Uplift uplift{{20, 2650, 45 * degree}, 10, 0.13};
  const double weight = 2650 * 9.81 * pi * 20 / 3 * (10 * 10 + 10 * 30 + 30 * 30);
  CHECK_THAT(0.13 * pi * 100 * uplift.max_pressure() / 3, near(weight, 1e-12));
  CHECK_THAT(uplift.max_gin(2e-4),
             near(3 * pi * 2e-4 * (13.0 / 3) * 2650 * 9.81 * 20 * 100, 1e-12));
  CHECK_THAT(uplift.normalised(uplift.max_pressure()), near(13.0 / 3, 1e-12));
}

TEST_CASE("growth angles and K_eq meet the reference values", "[models]") {
  const LayeredRock even = LayeredRock::isotropic(2e10);
  const auto [rock, opening, angle, equivalent] =
      GENERATE_COPY(table<LayeredRock, double, double, double>(
          {{even, 0, -70.53, 1.1547},
           {even, 1, -53.13, 1.7889},
           {LayeredRock{20.9e9, 17.6e9, 4e9, 0.25, 0}, 1, -56.63, 1.8645},
           {LayeredRock{2e10, 2e10 + 1, 8e9, 0.25, 1}, 1, -53.13, 1.7889}}));
  const Growth growth = likeliest_growth({rock, {{0, 1}}}, {opening, 1});
  CHECK(std::abs(growth.angle / degree - angle) < 0.005);
  CHECK(std::abs(growth.equivalent - equivalent) < 5e-5);
}

TEST_CASE("the Brazilian disc gives table 4 of Yazdani and Majdi", "[models]") {
  const auto [load, toughness] = GENERATE(
      table<double, double>({{15.45, 1.61}, {18, 1.87}, {30.7, 3.20}, {37.9, 3.95}, {40.2, 4.18}}));
  CHECK(std::abs(disc_toughness(1e3 * load) / 1e6 - toughness) <= 0.005);
}

TEST_CASE("the compliance turns as a tensor, and the roots solve its quartic", "[models]") {
  for (std::uint64_t seed = 1; seed < 100; ++seed) {
    const LayeredRock rock = random_rock(seed).elastic;
    const Compliance s = rock.compliance();
    // A pull along the layers strains them by the modulus along them.
    const double c = std::cos(rock.layer_angle);
    const double n = std::sin(rock.layer_angle);
    const double along = s.s11 * std::pow(c, 4) + s.s22 * std::pow(n, 4) +
                         (2 * s.s12 + s.s66) * c * c * n * n +
                         2 * c * n * (s.s16 * c * c + s.s26 * n * n);
    CHECK_THAT(1 / along, near(rock.modulus_along, 1e-12));
    for (const std::complex<double> m : rock.roots()) {
      CHECK(m.imag() > 0);
      const auto value =
          (((s.s11 * m - 2 * s.s16) * m + 2 * s.s12 + s.s66) * m - 2 * s.s26) * m + s.s22;
      CHECK(std::abs(value) < 1e-11 * (s.s22 + s.s11 * std::pow(std::abs(m), 4)));
    }
    LayeredRock aligned = rock;
    aligned.layer_angle = 0;
    const Compliance a = aligned.compliance();
    CHECK_THAT(
        std::pow(aligned.opening_modulus(), -2),
        near(a.s11 * a.s22 / 2 * (std::sqrt(a.s22 / a.s11) + (2 * a.s12 + a.s66) / (2 * a.s11)),
             1e-10));
  }
}

TEST_CASE("at the allowed pressure K_eq meets the toughness, and passes it nowhere", "[models]") {
  int sheared = 0;
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    auto draw = draws(1000 + seed);
    const double depth = draw(2, 100);
    const double ratio = draw(0.3, 2.5);
    const double angle = draw(0, pi);
    const double vertical = 2700 * 9.81 * depth;
    Joint joint{normal_stress(vertical, ratio, angle),
                shear_stress(vertical, ratio, angle),
                draw(0.1, 3),
                random_rock(seed),
                {}};
    if (seed % 2 == 0) joint.drag = {draw(0.005, 0.05), 1500, draw(1e-4, 1e-3), depth};
    const double pressure = joint.max_pressure();
    const Growth growth = joint.growth(pressure);
    CHECK(!joint.growth(pressure * (1 - 1e-6)).grows());
    CHECK(joint.growth(pressure * (1 + 1e-6)).grows());
    if (pressure == joint.normal_stress) {
      ++sheared;
      continue;
    }
    CHECK_THAT(growth.equivalent, near(growth.toughness, 1e-9));
    if (seed % 5 == 0) continue;
    const double drag = joint.drag ? 4 * joint.drag->viscosity *
                                         std::sqrt(2 * (1500 * 9.81 * depth + pressure) / 1500) /
                                         joint.drag->aperture
                                   : 0;
    const double size = std::sqrt(pi * joint.half_length);
    const StressIntensity k{
        (pressure -
         vertical * (std::pow(std::sin(angle), 2) + ratio * std::pow(std::cos(angle), 2))) *
            size,
        (drag - vertical * (1 - ratio) * std::sin(angle) * std::cos(angle)) * size};
    CHECK_THAT(intensity_by_the_formula(joint.rock.elastic, k, growth.angle),
               near(growth.toughness, 1e-8));
    double most = 0;
    for (int i = -1799; i < 1800; ++i)
      most = std::max(most, intensity_by_the_formula(joint.rock.elastic, k, i * degree / 10) /
                                joint.rock.toughness_at(i * degree / 10));
    CHECK(most < 1 + 1e-8);
  }
  CHECK(sheared < 100);
}

TEST_CASE("a water test gives the reference apertures and length", "[models]") {
  const double hydraulic = hydraulic_aperture(0.1, 5);
  const double physical = physical_aperture(hydraulic, 12);
  CHECK(std::abs(hydraulic - 46.4e-6) < 0.05e-6);
  CHECK(std::abs(physical - 152.2e-6) < 0.05e-6);
  CHECK(
      std::abs(Rock{LayeredRock::isotropic(20.9e9), {{0, 1.61e6}}}.critical_half_length(physical) -
               0.766) < 5e-4);
  CHECK(std::abs(std::sqrt(2) * physical - 215e-6) < 0.5e-6);  // table 5 of Yazdani and Majdi
  CHECK_THAT(hydraulic_aperture(0.1, 5, 8), near(hydraulic / 2, 1e-12));
  // 30 L/min into 3 m under 50 m of head.
  const double lugeon = lugeon_value(5e-4, 3, 50 * 9810);
  CHECK_THAT(lugeon, near(10 / 0.4905, 1e-12));
  CHECK_THAT(transmissivity(lugeon, 3), near(1e-5, 1e-12));
  CHECK_THAT(packer_permeability(lugeon, 3, 0.05),
             near(5e-4 * std::log(60) / (2 * pi * 3 * 50), 1e-12));
  CHECK_THAT(packer_permeability(lugeon, 3, 0.5),
             near(5e-4 * std::asinh(3) / (2 * pi * 3 * 50), 1e-12));
}

TEST_CASE("five steps are read by their pattern", "[models]") {
  using Values = std::vector<double>;
  const auto [values, pattern, lugeon] =
      GENERATE(table<Values, std::string, double>({{{10, 10.2, 9.8, 10.1, 9.9}, "laminar", 10},
                                                   {{20, 14, 10, 14, 19}, "turbulent", 10},
                                                   {{4, 5, 12, 6, 5}, "dilation", 4.5},
                                                   {{4, 6, 9, 11, 12}, "wash-out", 12},
                                                   {{12, 9, 6, 4, 3}, "void filling", 3},
                                                   {{5, 15, 5, 5, 5}, "unclassified", 7},
                                                   {{0, 0, 0, 0, 0}, "laminar", 0}}));
  constexpr std::array pressures{2e5, 5e5, 1e6, 5e5, 2e5};
  std::vector<WaterStep> steps;
  steps.reserve(5);
  for (std::size_t i = 0; i < 5; ++i)
    steps.push_back({pressures.at(i), values[i] * pressures.at(i) / 1e6 * 5 / 6e4});
  CHECK(name(read_steps(steps, 5).pattern) == pattern);
  CHECK_THAT(read_steps(steps, 5).lugeon, near(lugeon, 1e-12));
  steps.resize(3);
  CHECK(read_steps(steps, 5).pattern == FlowPattern::unclassified);
}

TEST_CASE("the rock mass's modulus follows its correlations", "[models]") {
  CHECK_THAT(modulus_from_gsi(75, 0, {}).value, near(50e9, 1e-12));
  CHECK_THAT(modulus_from_gsi(100, 1, {}).value, near(25e9, 1e-12));
  CHECK_THAT(modulus_from_gsi(60, 0, 40e9).value, near(0.52 * 40e9, 1e-12));
  CHECK_THAT(modulus_from_rmr(50).value, near(10e9, 1e-12));
  CHECK_THAT(modulus_from_rmr(80).value, near(60e9, 1e-12));
  CHECK_THAT(modulus_from_q(8).value, near(20e9, 1e-12));
  for (int tenths = 50; tenths < 1000; ++tenths) {
    const double ratio =
        modulus_from_rmr(0.1 * (tenths + 1)).value / modulus_from_rmr(0.1 * tenths).value;
    CHECK((ratio > 1 && ratio < 1.02));
  }
}

TEST_CASE("treated ground lies between its veins in series and its columns side by side",
          "[models]") {
  const TreatedGround ground = TreatedGround::of(1.8, 3, false, 2);
  CHECK_THAT(ground.replacement_ratio, near(0.1, 1e-12));
  CHECK_THAT(TreatedGround::of(1.8, 3, true, 2).replacement_ratio,
             near(0.1 / std::sin(pi / 3), 1e-12));
  CHECK_THAT(ground.in_parallel(10, 210), near(30, 1e-12));
  CHECK_THAT(ground.in_series(9, 100), near(1 / 0.101, 1e-12));
  CHECK_THAT(ground.settlement_ratio(6), near(1 / 1.5, 1e-12));
}

}  // namespace groutflow::test::design_test
