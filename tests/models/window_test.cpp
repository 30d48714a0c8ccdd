#include "models/record/window.hpp"

#include <cmath>
#include <functional>

#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// The logs here are synthetic.
namespace groutflow::test::window_test {
namespace {

using Shape = std::function<double(double)>;

/// Ten minutes of rows, `step` apart, with 1 % of noise.
Record log_of(const Shape& pressure, const Shape& rate, double step, RandomGenerator& random) {
  Record log;
  for (int row = 0; row * step <= 600; ++row) {
    const double time = row * step;
    log.time.push_back(time);
    log.pressure.push_back(1e6 * pressure(time) * random.uniform(0.99, 1.01));
    log.rate.push_back(1e-4 * rate(time) * random.uniform(0.99, 1.01));
  }
  return log;
}

double spreading(double time) { return 0.1 + 0.1 * std::log1p(10 * time); }

}  // namespace

TEST_CASE("a log's filling and its shut valve are found", "[models]") {
  RandomGenerator random(5);
  for (const double step : {0.5, 2.0, 10.0}) {
    CAPTURE(step);
    const Shape rate = [](double t) { return t <= 540 ? 1 : 0; };
    const Record level = log_of(
        [](double t) { return t <= 80 || t > 540 ? 0.1 : spreading(t - 80); }, rate, step, random);
    CHECK(lead_in_of(level, false).value().sign == LeadIn::Sign::level_pressure);
    CHECK(lead_in_of(level, false).value().end == 80);
    CHECK(last_row_before_shut_valve(level) == 540);

    const Record falling = log_of(
        [](double t) { return t > 540 ? 0.6 : (t < 100 ? 0.6 - 0.004 * t : 0.1 + 0.001 * t); },
        rate, step, random);
    CHECK(lead_in_of(falling, false).value().sign == LeadIn::Sign::falling_pressure);
    CHECK(std::abs(lead_in_of(falling, false).value().end - 90) <= 15);
    CHECK_FALSE(lead_in_of(falling, true).has_value());
  }
}

TEST_CASE("ordinary grouting is left whole", "[models]") {
  RandomGenerator random(6);
  const Shape steady = [](double) { return 1; };
  const std::vector<std::pair<Shape, Shape>> logs{
      {spreading, steady},
      // A grout that gels, a split, a joint that is jacked, a step in the pressure, and refusal.
      {[](double t) { return 0.1 + std::exp(t / 60 - 10); }, steady},
      {[](double t) { return 1 / std::cbrt(t + 1); }, steady},
      {[](double t) { return t < 60 ? spreading(t) : spreading(60) * std::cbrt(60 / t); }, steady},
      {[](double t) { return t < 100 ? 0.3 : 1; }, [](double t) { return t < 100 ? 0.3 : 1; }},
      {steady, [](double t) { return std::exp(-t / 60); }}};
  for (std::size_t i = 0; i < logs.size(); ++i) {
    for (const double step : {0.5, 2.0, 10.0}) {
      CAPTURE(i, step);
      const Record log = log_of(logs[i].first, logs[i].second, step, random);
      CHECK_FALSE(lead_in_of(log, false).has_value());
      CHECK_FALSE(last_row_before_shut_valve(log).has_value());
    }
  }
}

}  // namespace groutflow::test::window_test
