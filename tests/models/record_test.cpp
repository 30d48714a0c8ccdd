#include <algorithm>
#include <cmath>
#include <functional>

#include "models/record/inference.hpp"
#include "models/record/jacking_signs.hpp"
#include "models/record/replay.hpp"
#include "numerics/statistics.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/noise.hpp"

namespace groutflow::test::record_test {
namespace {

using Values = std::vector<double>;
using Law = std::function<double(double)>;

/// 600 rows a second apart, with 3 % of noise.
Record synthetic(std::uint64_t seed, const Law& pressure, const Law& rate) {
  Record record;
  for (std::uint64_t row = 1; row <= 600; ++row) {
    const double time = record.time.emplace_back(row);
    record.pressure.push_back(pressure(time) * (1 + 0.03 * noise(seed, 0, row)));
    record.rate.push_back(rate(time) * (1 + 0.03 * noise(seed, 1, row)));
  }
  return record;
}

}  // namespace

TEST_CASE("a condensed record keeps its integral, its sign and its spikes", "[models]") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Values time{0};
    Values values{0};
    for (std::uint64_t row = 1; row < 5000; ++row) {
      time.push_back(time.back() + (row % 97 == 0 ? 0 : random_fraction(seed, 0, row)));
      values.push_back(row / 700 % 2 == 0 ? 1 + random_fraction(seed, 1, row) : 0);
    }
    values[1800] = 50;
    Values x;
    Values y;
    for (const Point& point : condensed(time, values, 100)) {
      x.push_back(point.x);
      y.push_back(point.y);
    }
    CHECK(x.size() == 100);
    CHECK_THAT(running_integral(x, y).back(), near(running_integral(time, values).back(), 1e-12));
    CHECK(*std::min_element(y.begin(), y.end()) > -1e-12);
    CHECK(*std::max_element(y.begin(), y.end()) == 50);
  }
}

TEST_CASE("a coarse counter gives a steady rate, and still shows a pause", "[models]") {
  Record record;
  for (double time = 0; time <= 3000; time += 2) {
    record.time.push_back(time);
    record.volume.push_back(1e-3 *
                            std::floor((time - std::clamp(time - 1200, 0.0, 600.0)) * 5 / 60));
  }
  const Values rate = rate_of(record);
  for (const std::size_t row : {100U, 301U, 502U, 1003U, 1304U})
    CHECK_THAT(rate[row] * 6e4, near(5, 0.03));
  CHECK(rate[750] == 0);
  CHECK_THAT(running_integral(record.time, rate).back(), near(0.2, 1e-12));
}

TEST_CASE("jacking is marked where flow rises under a steady pressure, and nowhere else",
          "[models]") {
  const Law steady = [](double) { return 1e6; };
  const Law decay = [](double t) { return 1e-4 / std::pow(t, 0.2); };
  const Law step = [](double t) { return t < 300 ? 1 : 2; };
  const Law pause = [](double t) { return t > 200 && t < 300 ? 0 : 1e-4; };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const std::vector<JackingSign> signs = jacking_signs(synthetic(seed, steady, [&](double t) {
      return decay(t) * (1 + std::clamp((t - 300) / 60, 0.0, 1.0));
    }));
    REQUIRE(signs.size() == 1);
    CHECK(signs[0].start > 200);
    CHECK(signs[0].start < 320);
    CHECK(signs[0].end > 340);
    CHECK(jacking_signs(synthetic(seed, steady, decay)).empty());
    CHECK(jacking_signs(synthetic(seed, steady, steady)).empty());
    CHECK(jacking_signs(synthetic(seed, step, step)).empty());
    CHECK(jacking_signs(synthetic(seed, steady, pause)).empty());
    CHECK(jacking_signs(synthetic(
                            seed, [](double t) { return t; }, [](double t) { return t * t; }))
              .empty());
  }
}

TEST_CASE("the intervals of a straight line are the textbook's", "[models]") {
  // y = a + b x at x = -2..2, with a deviation of 0.001 that is known.
  const Matrix slopes{Values(5, 1e3), {-2e3, -1e3, 0, 1e3, 2e3}};
  const WeightedSeries series{0, Values(5, 1), Values(5), 0, false};
  const Inference inference = infer({0.5, 0.5}, {-3, -2, -1, 0, 1}, slopes, {&series, 1});
  CHECK_THAT(inference.margin(Values{1, 0}), near(1.95996e-3 / std::sqrt(5), 1e-5));
  CHECK_THAT(inference.margin(Values{0, 1}), near(1.95996e-3 / std::sqrt(10), 1e-5));
  CHECK_THAT(inference.step[0], near(1e-3, 1e-5));
  CHECK_THAT(inference.step[1], near(-1e-3, 1e-5));
}

TEST_CASE("intervals cover a mean under even, proportional and lingering noise", "[models]") {
  const auto [share, correlation] =
      GENERATE(table<double, double>({{0, 0}, {1, 0}, {0, 0.8}, {1, 0.8}}));
  constexpr std::size_t rows = 200;
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    // The model is a factor on a known curve.
    Values curve;
    Values errors;
    double error = noise(seed, 1, 0);
    for (std::uint64_t row = 0; row < rows; ++row) {
      error = correlation * error + std::sqrt(1 - correlation * correlation) * noise(seed, 0, row);
      curve.push_back(std::exp(-static_cast<double>(row) / 70));
      errors.push_back(error * std::lerp(1, curve.back(), share));
    }
    Values weights(rows, 1);
    Values residuals(rows);
    Noise found;
    double estimate = 0;
    for (int round = 0; round < 3; ++round) {
      double product = 0;
      double squares = 0;
      for (std::size_t i = 0; i < rows; ++i) {
        product += weights[i] * weights[i] * curve[i] * errors[i];
        squares += std::pow(weights[i] * curve[i], 2);
      }
      estimate = product / squares;
      for (std::size_t i = 0; i < rows; ++i) residuals[i] = errors[i] - estimate * curve[i];
      found = noise_of(residuals, curve, 1e-9);
      for (std::size_t i = 0; i < rows; ++i) weights[i] = 1 / found.at(curve[i]);
    }
    // The factor spans 1e4 over the unit cube.
    for (std::size_t i = 0; i < rows; ++i) curve[i] *= 1e4 * weights[i];
    const WeightedSeries series{0, Values(rows, 1), Values(rows), found.correlation};
    const Inference inference = infer({0.5}, residuals, {curve}, {&series, 1});
    covered += std::abs(estimate) < 1e4 * inference.margin(Values{1}) ? 1 : 0;
  }
  CAPTURE(share, correlation);
  // Three standard deviations of a count in 1000.
  CHECK(std::abs(covered - 950) <= 21);
}

TEST_CASE("main effects are the shares of an additive variance", "[models]") {
  Values a;
  Values b;
  Values idle;
  Values sum;
  for (std::uint64_t i = 0; i < 10'000; ++i) {
    idle.push_back(noise(1, 2, i));
    sum.push_back(2 * a.emplace_back(noise(1, 0, i)) + b.emplace_back(noise(1, 1, i)));
  }
  CHECK(std::abs(main_effect(a, sum) - 0.8) < 0.02);
  CHECK(std::abs(main_effect(b, sum) - 0.2) < 0.02);
  CHECK(main_effect(idle, sum) < 0.01);
}

}  // namespace groutflow::test::record_test
