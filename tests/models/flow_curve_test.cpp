#include "models/grout/flow_curve.hpp"

#include <array>
#include <cmath>

#include "models/grout/slot_flow.hpp"
#include "numerics/sandwich_intervals.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/noise.hpp"

namespace groutflow::test::flow_curve_test {
namespace {

/// Twenty rates from 1 to 300 1/s. The noise is `steady` Pa, and `share` of the stress.
std::array<FlowCurve, 1> noisy_curve(const Rheology& truth, double steady, double share,
                                     std::uint64_t seed) {
  FlowCurve curve;
  for (std::uint64_t i = 0; i < 20; ++i) {
    const double rate = std::pow(300, static_cast<double>(i) / 19);
    const double stress = truth.yield_stress + truth.consistency * std::pow(rate, truth.flow_index);
    curve.points.push_back({rate, stress + (steady + share * stress) * noise(seed, 0, i)});
  }
  return {curve};
}

int holds(const Estimate& estimate, double truth) {
  return estimate.low <= truth && truth <= estimate.high ? 1 : 0;
}

}  // namespace

TEST_CASE("the sandwich interval of a mean is Student's", "[models]") {
  const std::vector<SparseRow> jacobian(5, {{0, 1}});
  const std::vector<double> residuals{-2, -1, 0, 1, 2};
  constexpr double tabulated = 2.776445;  // for four degrees of freedom
  CHECK_THAT(sandwich_half_widths(jacobian, residuals, 1).at(0),
             near(tabulated * std::sqrt(2.5 / 5), 1e-6));
}

TEST_CASE("a flow curve with no noise gives its law", "[models]") {
  const double index = GENERATE(0.3, 0.75, 1.0, 1.6);
  const FlowLawFit fit = fit_herschel_bulkley(noisy_curve({0.2, 7, index}, 0, 0, 1));
  CHECK_THAT(fit.flow_index.value, near(index, 1e-6));
  CHECK_THAT(fit.curves[0].consistency.value, near(0.2, 1e-5));
  CHECK_THAT(fit.curves[0].yield_stress.value, near(7, 1e-5));
}

TEST_CASE("the intervals of a flow curve hold the truth 95 times in 100", "[models]") {
  const auto [steady, share] = GENERATE(table<double, double>({{0.2, 0}, {0, 0.02}}));
  const Rheology truth = GENERATE(Rheology{0.03, 6, 1}, Rheology{0.5, 10, 0.6});
  constexpr int trials = 400;
  std::array<int, 3> held{};
  int cut = 0;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const auto curves = noisy_curve(truth, steady, share, seed);
    const FlowLawFit fit =
        truth.flow_index == 1 ? fit_bingham(curves) : fit_herschel_bulkley(curves);
    held[0] += holds(fit.curves[0].yield_stress, truth.yield_stress);
    held[1] += holds(fit.curves[0].consistency, truth.consistency);
    held[2] += holds(fit.flow_index, truth.flow_index);
    cut += critical_shear_rate(curves[0]) ? 1 : 0;
  }
  CAPTURE(steady, truth.flow_index, held);
  for (const int count : held) CHECK(count >= 0.91 * trials);
  CHECK(held[0] <= 0.995 * trials);
  CHECK(cut <= 0.02 * trials);
}

}  // namespace groutflow::test::flow_curve_test
