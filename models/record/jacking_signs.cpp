#include "models/record/jacking_signs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"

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

class Search {
 public:
  Search(const std::vector<double>& rates, const std::vector<double>& pressures)
      : rows_(rates.size()),
        finest_(std::max<std::size_t>(2, rows_ / 100)),
        rate_(rates),
        pressure_(pressures),
        idle_(rows_ + 1) {
    double highest = 0;
    for (std::size_t i = 0; i + finest_ <= rows_; ++i) highest = std::max(highest, smooth(i));
    for (std::size_t i = 0; i < rows_; ++i)
      idle_[i + 1] = idle_[i] + (smooth(std::min(i, rows_ - finest_)) <= trickle * highest ? 1 : 0);
  }

  /// For each row, the end of a pair of windows that starts there and shows the sign, or zero.
  [[nodiscard]] std::vector<std::size_t> reach() const {
    std::vector<std::size_t> ends(rows_);
    for (std::size_t width = finest_; 4 * width <= rows_; width *= 2) {
      for (std::size_t middle = width; middle + width <= rows_; ++middle) {
        if (flowing(middle - width, middle) && shows_sign(middle, width))
          ends[middle - width] = middle + width;
      }
    }
    return ends;
  }

  /// From a low of the rate to a later high, with no rise in pressure between them.
  [[nodiscard]] std::optional<JackingSign> greatest_rise(std::size_t first, std::size_t end,
                                                         const std::vector<double>& time) const {
    const auto pressure = [this](std::size_t row) { return pressure_.mean(row, finest_); };
    std::size_t low = first;
    std::size_t from = first;
    std::size_t to = first;
    for (std::size_t i = first; i + finest_ <= end; ++i) {
      const bool pushed =
          pressure(i) > (1 + holding) * pressure(low) + 3 * pressure_.error(i, finest_);
      if (smooth(i) <= smooth(low) || !flowing(low, low + 1) || pushed) low = i;
      if (smooth(i) - smooth(low) <= smooth(to) - smooth(from)) continue;
      from = low;
      to = i;
    }
    if (smooth(to) <= (1 + least_rise) * smooth(from)) return std::nullopt;
    return JackingSign{time[from + finest_ / 2],
                       time[to + finest_ / 2],
                       smooth(from),
                       smooth(to),
                       pressure(from),
                       pressure(to)};
  }

 private:
  [[nodiscard]] double smooth(std::size_t row) const { return rate_.mean(row, finest_); }

  /// Whether grout flows through these rows, and has for a little while.
  [[nodiscard]] bool flowing(std::size_t first, std::size_t end) const {
    return idle_[end] == idle_[first - std::min(first, 2 * finest_)];
  }

  [[nodiscard]] bool shows_sign(std::size_t middle, std::size_t width) const {
    const double rate = rate_.mean(middle - width, width);
    const double pressure = pressure_.mean(middle - width, width);
    const double pressure_rise = pressure_.change(middle, width) / pressure;
    const double rise_error = pressure_.error(middle, width) / pressure;
    // The rate must also rise by twice the relative rise in pressure, including any rise that the
    // noise may hide.
    const double needed =
        std::max(least_rise * rate, standard_errors * rate_.error(middle, width)) +
        2 * rate * std::max(pressure_rise + 2 * rise_error, 0.0);
    return pressure > 0 && pressure_rise <= holding + rise_error &&
           rate_.change(middle, width) > needed;
  }

  std::size_t rows_;
  std::size_t finest_;
  Windows rate_;
  Windows pressure_;
  std::vector<std::size_t> idle_;  ///< rows with no flow to speak of, before each
};

/// Evening out a coarse counter spreads the rate's answer to a step in the pressure to either side
/// of the step, where it looks like a sign.
void drop_smeared(std::vector<JackingSign>& signs, const Record& record) {
  const std::vector<double> volume = bridged(record.time, record.volume);
  const std::vector<double> pressure = bridged(record.time, record.pressure);
  const double stride = evening_stride(volume);
  const auto volume_at = [&](double time) {
    return volume.begin()[std::ranges::lower_bound(record.time, time) - record.time.begin()];
  };
  std::erase_if(signs, [&](const JackingSign& sign) {
    const double first = volume_at(sign.start) - stride;
    const double last = volume_at(sign.end) + stride;
    double lowest = infinity;
    for (std::size_t i = 0; i < volume.size() && stride > 0; ++i) {
      if (volume[i] < first || volume[i] > last) continue;
      lowest = std::min(lowest, pressure[i]);
      if (pressure[i] > (1 + least_rise) * lowest) return true;
    }
    return false;
  });
}

/// A flow that rises at about the groundwater's pressure is the filling of the hole, or of a void.
/// A joint opens a little well under its normal stress, so only a small share of that is asked for.
double least_jacking_pressure(const std::vector<double>& pressure, const Ground& ground) {
  constexpr double share = 0.1;
  constexpr double lightest_cover = 1e5;  // Pa: some five metres of ground
  const double water = ground.water_pressure;
  const std::optional<Overburden> above = ground.overburden();
  const double stress = ground.normal_stress.value_or(
      above ? above->vertical_stress()
            : std::max(std::ranges::max(pressure), water + lightest_cover));
  return water + share * std::max(stress - water, 0.0);
}

}  // namespace

std::vector<JackingSign> jacking_signs(const Record& record, const Ground& ground) {
  const std::vector<double> rates = rate_of(record);
  if (rates.empty() || record.pressure.empty() || record.time.size() < 8) return {};
  const std::vector<double> pressure = bridged(record.time, record.pressure);
  const Search search(rates, pressure);
  const std::vector<std::size_t> reach = search.reach();
  std::vector<JackingSign> signs;
  for (std::size_t first = 0; first < reach.size(); ++first) {
    std::size_t end = reach[first];
    if (end == 0) continue;
    for (std::size_t i = first; i < end; ++i) end = std::max(end, reach[i]);
    if (const auto sign = search.greatest_rise(first, end, record.time)) signs.push_back(*sign);
    first = end - 1;
  }
  std::erase_if(signs, [least = least_jacking_pressure(pressure, ground)](const JackingSign& sign) {
    return sign.first_pressure < least;
  });
  if (record.rate.empty()) drop_smeared(signs, record);
  return signs;
}

}  // namespace groutflow
