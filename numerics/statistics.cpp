#include "numerics/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "numerics/sampling.hpp"

namespace groutflow {
namespace {

using Samples = std::vector<std::span<const double>>;

bool missing(double value) { return std::isnan(value); }

double of_sorted(const std::vector<double>& sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - std::floor(place));
}

/// The first-order indices and then the totals. Empty if there is no variance above rounding.
std::vector<double> indices_of(const Samples& samples, std::size_t dimensions) {
  const auto count = static_cast<double>(samples.size());
  double mean = 0;
  for (const auto& sample : samples) mean += (sample[0] + sample[1]) / (2 * count);
  double variance = 0;
  std::vector<double> indices(2 * dimensions);
  for (const auto& sample : samples) {
    const double a = sample[0] - mean;
    const double b = sample[1] - mean;
    variance += (a * a + b * b) / 2;
    for (std::size_t i = 0; i < dimensions; ++i) {
      const double change = sample[i + 2] - sample[0];
      indices[i] += b * change;
      indices[dimensions + i] += change * change / 2;
    }
  }
  if (variance <= 1e-16 * count * mean * mean) return {};
  for (double& index : indices) index /= variance;
  return indices;
}

/// Kish's effective sample size for the variance. It is small if a few results dominate.
double effective_count(const Samples& samples) {
  double mean = 0;
  for (const auto& sample : samples)
    mean += (sample[0] + sample[1]) / (2 * static_cast<double>(samples.size()));
  double squares = 0;
  double fourths = 0;
  for (const auto& sample : samples) {
    for (const double value : sample.first(2)) {
      squares += std::pow(value - mean, 2);
      fourths += std::pow(value - mean, 4);
    }
  }
  return squares * squares / fourths;
}

}  // namespace

double student_factor(double degrees_of_freedom) {
  return boost::math::quantile(boost::math::students_t(std::min(degrees_of_freedom, 1e6)), 0.975);
}

std::optional<Percentiles> percentiles(std::vector<double> values) {
  std::erase_if(values, missing);
  if (values.empty()) return std::nullopt;
  std::sort(values.begin(), values.end());
  return Percentiles{values.size(), of_sorted(values, 0.1), of_sorted(values, 0.5),
                     of_sorted(values, 0.9)};
}

std::vector<SobolIndices> sobol_indices(std::span<const double> results, std::size_t dimensions) {
  Samples samples;
  for (std::size_t first = 0; first + dimensions + 2 <= results.size(); first += dimensions + 2) {
    const auto sample = results.subspan(first, dimensions + 2);
    if (std::none_of(sample.begin(), sample.end(), missing)) samples.push_back(sample);
  }
  const std::vector<double> indices =
      samples.size() < 2 ? std::vector<double>() : indices_of(samples, dimensions);
  if (indices.empty()) return {};

  // The intervals come from drawing the samples again, with replacement.
  constexpr std::uint64_t draws = 400;
  std::vector<std::vector<double>> drawn;
  drawn.reserve(indices.size());
  for (const double index : indices) drawn.push_back({index});
  Samples again(samples.size());
  for (std::uint64_t draw = 0; draw < draws; ++draw) {
    for (std::size_t i = 0; i < again.size(); ++i) {
      again[i] = samples[static_cast<std::size_t>(random_fraction(0, draw, i) *
                                                  static_cast<double>(samples.size()))];
    }
    const std::vector<double> other = indices_of(again, dimensions);
    for (std::size_t i = 0; i < other.size(); ++i) drawn[i].push_back(other[i]);
  }
  // A variance that a few rare cases make is much the same in every draw that holds any of them.
  const bool rare = effective_count(samples) < 4;
  const auto estimate = [&](std::size_t i) {
    if (rare) return Estimate{indices[i], std::min(indices[i], 0.0), std::max(indices[i], 1.0)};
    std::sort(drawn[i].begin(), drawn[i].end());
    return Estimate{indices[i], of_sorted(drawn[i], 0.025), of_sorted(drawn[i], 0.975)};
  };
  std::vector<SobolIndices> found;
  found.reserve(dimensions);
  for (std::size_t i = 0; i < dimensions; ++i)
    found.push_back({estimate(i), estimate(dimensions + i), samples.size()});
  return found;
}

double main_effect(std::span<const double> parameter, std::span<const double> results) {
  std::vector<std::pair<double, double>> cases;
  double mean = 0;
  for (std::size_t i = 0; i < std::min(parameter.size(), results.size()); ++i) {
    if (std::isnan(parameter[i]) || std::isnan(results[i])) continue;
    cases.emplace_back(parameter[i], results[i]);
    mean += (results[i] - mean) / static_cast<double>(cases.size());
  }
  std::sort(cases.begin(), cases.end());
  const auto count = static_cast<double>(cases.size());
  double between = 0;
  double total = 0;
  double groups = 0;
  double sum = 0;
  double members = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    sum += cases[i].second - mean;
    total += std::pow(cases[i].second - mean, 2);
    const bool full = ++members >= std::floor(std::sqrt(count));
    if (i + 1 < cases.size() && (!full || cases[i + 1].first == cases[i].first)) continue;
    between += sum * sum / members;
    ++groups;
    sum = members = 0;
  }
  if (total == 0) return 0;
  const double chance = count > groups ? (groups - 1) * (total - between) / (count - groups) : 0;
  return std::max((between - chance) / total, 0.0);
}

}  // namespace groutflow
