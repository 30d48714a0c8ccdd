#include "numerics/sampling.hpp"

#include <cmath>
#include <set>

#include "numerics/roots.hpp"
#include "numerics/statistics.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::sampling_test {
namespace {

std::vector<SobolIndices> ishigami_indices(const Sampling& sampling) {
  std::vector<double> results;
  for (std::size_t i = 0; i < sampling.points(3); ++i) {
    std::vector<double> x = sampling.point(i, 3);
    for (double& one : x) one = pi * (2 * one - 1);
    results.push_back(std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) +
                      7 * std::pow(std::sin(x[1]), 2));
  }
  return sobol_indices(results, 3);
}

// The parts of the variance of the Ishigami function, with a = 7 and b = 0.1.
const double first = std::pow(1 + 0.1 * std::pow(pi, 4) / 5, 2) / 2;
const double second = 49.0 / 8;
const double joint = 0.01 * std::pow(pi, 8) * 8 / 225;
const double variance = first + second + joint;

}  // namespace

TEST_CASE("Latin and Sobol points put one sample in every stratum", "[numerics]") {
  for (const Sampling& sampling :
       {Sampling{SamplingMethod::latin, 1000, 3}, Sampling{SamplingMethod::latin, 1, 3},
        Sampling{SamplingMethod::sobol, 256, 3}}) {
    for (std::size_t dimension = 0; dimension < 4; ++dimension) {
      std::set<double> strata;
      for (std::size_t i = 0; i < sampling.count; ++i) {
        strata.insert(
            std::floor(sampling.point(i, 4)[dimension] * static_cast<double>(sampling.count)));
      }
      CHECK(strata.size() == sampling.count);
    }
  }
}

TEST_CASE("a seed fixes the points, and their coordinates are unrelated", "[numerics]") {
  for (const SamplingMethod method :
       {SamplingMethod::latin, SamplingMethod::sobol, SamplingMethod::random}) {
    const Sampling sampling{method, 4000, 1};
    CHECK(sampling.point(7, 2) == Sampling{method, 4000, 1}.point(7, 2));
    CHECK(sampling.point(7, 2) != Sampling{method, 4000, 2}.point(7, 2));
    double correlation = 0;
    for (std::size_t i = 0; i < sampling.count; ++i) {
      const std::vector<double> x = sampling.point(i, 2);
      correlation += 12 * (x[0] - 0.5) * (x[1] - 0.5) / 4000;
    }
    CHECK(std::abs(correlation) < 3 / std::sqrt(4000));
  }
}

TEST_CASE("distributions have their quantiles", "[numerics]") {
  constexpr double z90 = 1.2815515655446;
  CHECK_THAT((Distribution{false, false, 2, 6}.quantile(0.25)), near(3, 1e-15));
  CHECK_THAT((Distribution{false, true, 1, 100}.quantile(0.5)), near(10, 1e-15));
  CHECK_THAT((Distribution{true, false, -infinity, infinity, 5, 2}.quantile(0.9)),
             near(5 + 2 * z90, 1e-12));
  CHECK_THAT((Distribution{true, true, -infinity, infinity, 5, 0.5}.quantile(0.1)),
             near(5 * std::exp(-0.5 * z90), 1e-12));
  CHECK_THAT((Distribution{true, false, 5, infinity, 5, 2}.quantile(0.8)),
             near(5 + 2 * z90, 1e-12));
}

TEST_CASE("percentiles pass over missing results", "[numerics]") {
  const Percentiles p = percentiles({50, std::nan(""), 0, 10, 40, 20, 30}).value();
  CHECK(p.count == 6);
  CHECK_THAT(p.p10, near(5, 1e-14));
  CHECK_THAT(p.p50, near(25, 1e-14));
  CHECK_THAT(p.p90, near(45, 1e-14));
  CHECK_FALSE(percentiles({std::nan("")}));
}

TEST_CASE("Sobol indices of the Ishigami function", "[numerics]") {
  const std::vector<SobolIndices> indices =
      ishigami_indices({SamplingMethod::sobol, 8192, 1, true});
  const std::vector<Point> known{{first, first + joint}, {second, second}, {0, joint}};
  for (std::size_t i = 0; i < known.size(); ++i) {
    CAPTURE(i, indices[i].first_order.value, indices[i].total.value);
    CHECK(std::abs(indices[i].first_order.value - known[i].x / variance) < 0.01);
    CHECK(std::abs(indices[i].total.value - known[i].y / variance) < 0.01);
  }
  CHECK(sobol_indices(std::vector<double>(50, 3.0), 3).empty());
}

TEST_CASE("a variance that one rare case makes leaves the indices open", "[numerics]") {
  std::vector<double> results(200, 3.0);
  results[40] = 2;
  const Estimate total = sobol_indices(results, 2).at(0).total;
  CHECK((total.low <= 0 && total.high >= 1));
}

TEST_CASE("their 95 % intervals cover the truth about as often", "[numerics]") {
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Estimate estimate =
        ishigami_indices({SamplingMethod::random, 400, seed, true}).at(0).first_order;
    if (estimate.low <= first / variance && first / variance <= estimate.high) ++covered;
  }
  CHECK((covered >= 88 && covered < 100));
}

}  // namespace groutflow::test::sampling_test
