#include "workflows/fit/ridges.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow {
namespace {

/// An interval counts as wide above this relative width.
constexpr double wide = 0.35;

/// Two keys are confounded above the close correlation if one's interval is wide, and above the
/// loose correlation if that interval is as wide as its bounds.
constexpr double close_correlation = 0.995;
constexpr double loose_correlation = 0.9;

/// Three or more keys can be confounded with no close pair among them. This variance inflation
/// factor corresponds to a multiple correlation of 0.999.
constexpr double confounding_inflation = 500;

}  // namespace

double relative_width(const KeyRange& range, const Estimate& estimate) {
  const double size =
      std::max(std::abs(estimate.value), range.low > 0 ? 0 : (range.high - range.low) / 4);
  return (estimate.high - estimate.low) / size;
}

KeyPairs confounded_pairs(const std::vector<KeyRange>& ranges, const Optimum& optimum,
                          const std::vector<Estimate>& profiled) {
  const Inference& inference = optimum.with_model_error;
  std::vector<double> widths;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const KeyRange& range = ranges[i];
    const double x = optimum.at.point[i];
    const double margin = inference.margin(i);
    double width = relative_width(range, {range.at(x), range.at(x - margin), range.at(x + margin)});
    if (!profiled.empty()) width = std::max(width, relative_width(range, profiled[i]));
    widths.push_back(margin >= 0.5 && width >= 0.2 ? infinity : width);
  }
  KeyPairs pairs;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    std::vector<double> correlations = inference.correlation[i];
    for (double& one : correlations) one = std::abs(one);
    correlations[i] = 0;
    const double closest = std::ranges::max(correlations);
    for (std::size_t j = 0; j < ranges.size(); ++j) {
      const bool among_several =
          inference.inflation[i] > confounding_inflation && correlations[j] == closest;
      if ((widths[i] > wide && (correlations[j] > close_correlation || among_several)) ||
          (widths[i] == infinity && correlations[j] > loose_correlation))
        pairs.emplace_back(std::min(i, j), std::max(i, j));
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

std::vector<std::vector<std::size_t>> linked_keys(const KeyPairs& pairs, std::size_t keys) {
  std::vector<std::size_t> labels(keys);
  std::iota(labels.begin(), labels.end(), 0);
  for (const auto& [i, j] : pairs) {
    const auto [kept, dropped] = std::minmax({labels[i], labels[j]});
    std::ranges::replace(labels, dropped, kept);
  }
  std::vector<std::vector<std::size_t>> sets(keys);
  for (std::size_t key = 0; key < keys; ++key) sets[labels[key]].push_back(key);
  std::erase_if(sets, [](const std::vector<std::size_t>& set) { return set.size() < 2; });
  return sets;
}

}  // namespace groutflow
