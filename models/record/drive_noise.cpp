#include "models/record/drive_noise.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {

std::vector<RowSpan> row_groups(std::size_t rows, std::size_t count) {
  std::vector<RowSpan> groups;
  for (std::size_t group = 1, first = 0; first < rows; ++group) {
    const double share = static_cast<double>(group) / static_cast<double>(count);
    const auto end = static_cast<std::size_t>(static_cast<double>(rows) * std::pow(share, 1.5));
    groups.push_back({first, rows <= count ? first + 1 : std::clamp(end, first + 1, rows)});
    first = groups.back().end;
  }
  return groups;
}

double scatter_of(std::span<const double> time, std::span<const double> values, RowSpan span) {
  constexpr double median_of_unit_normal = 0.6745;  // of its absolute value
  std::vector<double> departures;
  for (std::size_t row = std::max<std::size_t>(span.first, 1);
       row < span.end && row + 1 < values.size(); ++row) {
    if (values[row] == 0 || time[row + 1] == time[row - 1]) continue;
    const double share = (time[row] - time[row - 1]) / (time[row + 1] - time[row - 1]);
    const double departure = values[row] - std::lerp(values[row - 1], values[row + 1], share);
    departures.push_back(std::abs(departure) / std::hypot(1, share, 1 - share));
  }
  if (departures.empty()) return 0;
  const auto middle = departures.begin() + std::ssize(departures) / 2;
  std::nth_element(departures.begin(), middle, departures.end());
  return *middle / median_of_unit_normal;
}

double start_error(std::span<const double> time, std::span<const double> values) {
  const auto later = std::ranges::lower_bound(time, 3 * time.front());
  if (time.front() == 0 || later == time.end()) return 0;
  const double change = values[static_cast<std::size_t>(later - time.begin())] - values.front();
  return -change / std::log(*later / time.front());
}

}  // namespace groutflow
