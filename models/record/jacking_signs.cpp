#include "models/record/jacking_signs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow {
namespace {

constexpr double least_rise = 0.1;
constexpr double standard_errors = 6;  // a record has hundreds of windows that could pass by chance
constexpr double holding = 0.01;       // a rise in pressure that still counts as holding
constexpr double trickle = 0.03;       // of the highest rate: flow that resumes is no sign

/// Means and noise over any window of rows, in constant time.
class Windows {
 public:
  explicit Windows(const std::vector<double>& values)
      : sums_(values.size() + 1), roughness_(values.size() + 1) {
    std::partial_sum(values.begin(), values.end(), sums_.begin() + 1);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t at = std::clamp<std::size_t>(i, 1, values.size() - 2);
      roughness_[i + 1] =
          roughness_[i] + std::abs(values[at - 1] - 2 * values[at] + values[at + 1]);
    }
  }

  [[nodiscard]] double mean(std::size_t first, std::size_t width) const {
    return (sums_[first + width] - sums_[first]) / static_cast<double>(width);
  }

  /// From the mean of the `width` rows before `middle` to that of those after.
  [[nodiscard]] double change(std::size_t middle, std::size_t width) const {
    return mean(middle, width) - mean(middle - width, width);
  }

  /// Its standard error. White noise has second differences of 1.95 times its deviation.
  [[nodiscard]] double error(std::size_t middle, std::size_t width) const {
    const std::size_t reach = std::max<std::size_t>(width, 15);
    const std::size_t first = middle - std::min(middle, reach);
    const std::size_t last = std::min(middle + reach, sums_.size() - 1);
    const double noise =
        (roughness_[last] - roughness_[first]) / static_cast<double>(last - first) / 1.95;
    return noise * std::sqrt(2 / static_cast<double>(width));
  }

 private:
  std::vector<double> sums_;
  std::vector<double> roughness_;
};

}  // namespace

std::vector<JackingSign> jacking_signs(const Record& record) {
  const std::vector<double> rates = rate_of(record);
  const std::size_t rows = record.time.size();
  if (rates.empty() || record.pressure.empty() || rows < 8) return {};
  const Windows rate(rates);
  const Windows pressure(bridged(record.time, record.pressure));
  const std::size_t finest = std::max<std::size_t>(2, rows / 100);
  double highest = 0;
  for (std::size_t i = 0; i + finest <= rows; ++i)
    highest = std::max(highest, rate.mean(i, finest));

  // Rows that are covered by a pair of windows which shows the sign.
  std::vector<std::size_t> reach(rows);
  for (std::size_t width = finest; 4 * width <= rows; width *= 2) {
    for (std::size_t middle = width; middle + width <= rows; ++middle) {
      const double before = rate.mean(middle - width, width);
      const double needed =
          std::max(least_rise * before, standard_errors * rate.error(middle, width));
      const double allowed =
          holding * pressure.mean(middle - width, width) + pressure.error(middle, width);
      if (before > trickle * highest && rate.change(middle, width) > needed &&
          pressure.change(middle, width) <= allowed) {
        reach[middle - width] = middle + width;
      }
    }
  }

  std::vector<JackingSign> signs;
  for (std::size_t first = 0; first < rows; ++first) {
    std::size_t end = reach[first];
    if (end == 0) continue;
    for (std::size_t i = first; i < end; ++i) end = std::max(end, reach[i]);
    // Within them, the sign is the greatest rise from a low to a later high.
    std::size_t low = first;
    std::pair best{first, first};
    const auto smooth = [&](std::size_t row) { return rate.mean(row, finest); };
    for (std::size_t i = first; i + finest <= end; ++i) {
      const bool pushed = pressure.mean(i, finest) > (1 + holding) * pressure.mean(low, finest) +
                                                         3 * pressure.error(i, finest);
      if (smooth(i) <= smooth(low) || smooth(low) <= trickle * highest || pushed) low = i;
      if (smooth(i) - smooth(low) > smooth(best.second) - smooth(best.first)) best = {low, i};
    }
    const auto [from, to] = best;
    if (smooth(to) > (1 + least_rise) * smooth(from)) {
      signs.push_back({record.time[from + finest / 2], record.time[to + finest / 2], smooth(from),
                       smooth(to), pressure.mean(from, finest), pressure.mean(to, finest)});
    }
    first = end - 1;
  }
  return signs;
}

}  // namespace groutflow
