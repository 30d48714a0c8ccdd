#include "models/record/window.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow {
namespace {

using Values = std::vector<double>;

/// A shorter log shows no pattern.
constexpr std::size_t fewest_rows = 12;
/// A stretch of fewer rows than this may be a faulty reading.
constexpr std::size_t shortest_stretch = 3;
/// A rate under this share of the usual one is a meter's noise.
constexpr double idle_share = 0.02;
/// A pressure is level while it keeps within this share of its range over the log.
constexpr double level_share = 0.025;
/// It has jumped once it has moved by this share.
constexpr double jump_share = 0.1;
/// A pressure whose range is under this many times its noise is steady, and shows no pattern.
constexpr double least_range_over_noise = 10;
/// The hose and the hole are taken to hold no more than this share of all that was pumped.
constexpr double greatest_filling = 1.0 / 3;

double median(const Values& values, std::size_t first, std::size_t end) {
  Values part(values.begin() + static_cast<std::ptrdiff_t>(first),
              values.begin() + static_cast<std::ptrdiff_t>(end));
  const auto middle = part.begin() + std::ssize(part) / 2;
  std::ranges::nth_element(part, middle);
  return *middle;
}

/// The moving mean over `half` rows on either side.
Values smoothed(const Values& values, std::size_t half) {
  Values sums(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
  Values means;
  for (std::size_t row = 0; row < values.size(); ++row) {
    const std::size_t first = row - std::min(row, half);
    const std::size_t end = std::min(row + half + 1, values.size());
    means.push_back((sums[end] - sums[first]) / static_cast<double>(end - first));
  }
  return means;
}

/// The median size of the second differences, which a trend or a few jumps do not raise.
double noise_of(const Values& values) {
  Values sizes;
  for (std::size_t row = 2; row < values.size(); ++row)
    sizes.push_back(std::abs(values[row] - 2 * values[row - 1] + values[row - 2]));
  return median(sizes, 0, sizes.size());
}

/// A log with its gaps bridged, and the sizes that its changes are judged by.
struct Series {
  explicit Series(const Record& log)
      : time(log.time), rate(rate_of(log)), pressure(bridged(log.time, log.pressure)) {
    if (!usable()) return;
    mean_pressure = smoothed(pressure, half);
    mean_rate = smoothed(rate, half);
    volume = running_integral(time, rate);
    const auto [least, most] = std::ranges::minmax(mean_pressure);
    range = most - least;
    // The mean over the volume, so that long idle times do not lower it.
    const double sum = std::accumulate(rate.begin(), rate.end(), 0.0);
    idle = idle_share * std::inner_product(rate.begin(), rate.end(), rate.begin(), 0.0) / sum;
    const auto flows = [this](double one) { return one > idle; };
    first = static_cast<std::size_t>(std::ranges::find_if(rate, flows) - rate.begin());
    end = static_cast<std::size_t>(std::find_if(rate.rbegin(), rate.rend(), flows).base() -
                                   rate.begin());
  }

  [[nodiscard]] bool usable() const {
    return rate.size() >= fewest_rows && !pressure.empty() &&
           std::accumulate(rate.begin(), rate.end(), 0.0) > 0;
  }
  /// The row before which the hole must have been filled.
  [[nodiscard]] std::size_t latest_filling() const {
    const auto late = [this](double one) { return one > greatest_filling * volume.back(); };
    return static_cast<std::size_t>(std::ranges::find_if(volume, late) - volume.begin());
  }

  const Values& time;
  Values rate;
  Values pressure;
  std::size_t half = time.size() / 200;  ///< of the rows in a moving mean
  Values mean_pressure{};
  Values mean_rate{};
  Values volume{};
  double range = 0;  ///< of the pressure
  double idle = 0;
  std::size_t first = 0;  ///< the first row with a flow
  std::size_t end = 0;    ///< one past the last
};

/// The last row of a level pressure, from which it jumps up while the flow does not.
std::optional<std::size_t> end_of_level_pressure(const Series& log) {
  const std::size_t latest = log.latest_filling();
  if (log.first + shortest_stretch >= latest) return std::nullopt;
  const double level = median(log.pressure, log.first, log.first + shortest_stretch + 2 * log.half);
  const auto rise = [&](const Values& values, std::size_t row) {
    return (values[row] - level) / log.range;
  };
  std::size_t jumped = log.first;
  while (jumped < latest && rise(log.mean_pressure, jumped) < jump_share) ++jumped;
  std::size_t last = std::min(jumped + log.half, latest);
  while (last > log.first && rise(log.pressure, last) > level_share) --last;
  const std::size_t rows = last + 1 - log.first;
  const bool abrupt = jumped < latest && jumped <= last + std::max(shortest_stretch, rows / 4);
  if (!abrupt || rows < shortest_stretch) return std::nullopt;
  for (std::size_t row = log.first; row + log.half <= last; ++row) {
    if (std::abs(rise(log.mean_pressure, row)) > level_share) return std::nullopt;
  }
  // A joint that takes grout needs more pressure all the time, however little that is against the
  // pressure that a thicker mix needs later.
  double scatter = 0;
  for (std::size_t row = log.first; row < last; ++row)
    scatter += std::abs(log.pressure[row + 1] - log.pressure[row]) / static_cast<double>(rows - 1);
  const double gain = median(log.pressure, last + 1 - shortest_stretch, last + 1) -
                      median(log.pressure, log.first, log.first + shortest_stretch);
  if (gain > 3 * scatter && gain > 0.1 * std::abs(log.pressure[last])) return std::nullopt;
  const double flow_after =
      median(log.rate, last + 1, std::min(last + 4 + log.half, log.rate.size()));
  return flow_after < 1.2 * median(log.rate, last + 1 - shortest_stretch, last + 1)
             ? std::optional(last)
             : std::nullopt;
}

/// A rig adds the head of a full hole to its gauge, so it overstates the pressure until the hole is
/// full. This finds the row at which a deep early fall is four fifths over.
std::optional<std::size_t> end_of_falling_pressure(const Series& log) {
  const Values& pressure = log.mean_pressure;
  std::size_t peak = log.first;
  std::size_t highest = log.first;
  std::size_t trough = log.first;
  for (std::size_t row = log.first, latest = log.latest_filling(); row < latest; ++row) {
    if (pressure[row] > pressure[highest]) highest = row;
    if (pressure[highest] - pressure[row] <= pressure[peak] - pressure[trough]) continue;
    peak = highest;
    trough = row;
  }
  const double fall = pressure[peak] - pressure[trough];
  // A joint that is jacked open goes on needing less pressure.
  const bool recovers = median(pressure, log.end - (log.end - trough + 3) / 4, log.end) >
                        pressure[trough] + 0.1 * fall;
  if (fall < 0.25 * log.range || !recovers) return std::nullopt;
  std::size_t row = peak;
  while (pressure[row] > pressure[trough] + 0.2 * fall) ++row;
  const bool flow_holds = log.mean_rate[row] >= 0.9 * log.mean_rate[peak];
  return flow_holds && row >= log.first + shortest_stretch ? std::optional(row) : std::nullopt;
}

}  // namespace

std::optional<LeadIn> lead_in_of(const Record& log, bool splits) {
  const Series series(log);
  if (!series.usable() || series.first >= series.end) return std::nullopt;
  const auto until = [&series](LeadIn::Sign sign, std::size_t row) {
    return LeadIn{sign, series.time[row], series.volume[row]};
  };
  if (series.range > least_range_over_noise * noise_of(series.pressure)) {
    if (const auto row = end_of_level_pressure(series))
      return until(LeadIn::Sign::level_pressure, *row);
    if (const auto row = splits ? std::nullopt : end_of_falling_pressure(series))
      return until(LeadIn::Sign::falling_pressure, *row);
  }
  if (series.first < shortest_stretch) return std::nullopt;
  return until(LeadIn::Sign::idle, series.first - 1);
}

std::optional<double> last_row_before_shut_valve(const Record& log) {
  const Series series(log);
  const std::size_t rows = series.rate.size();
  if (!series.usable() || series.end + shortest_stretch > rows) return std::nullopt;
  const std::size_t span = std::max<std::size_t>(rows / 50, 5);
  if (series.end < series.first + 2 * span) return std::nullopt;
  const double rate = median(series.rate, series.end - span, series.end);
  const double pressure = median(series.pressure, series.end - span, series.end);
  const auto late = std::span(series.mean_pressure).last((rows - series.end) / 2);
  const auto [least, most] = std::ranges::minmax(late);
  if (rate < 3 * series.idle || most - least > 2 * level_share * series.range) return std::nullopt;
  // The rows in which the valve is closing go too.
  std::size_t last = series.end - 1;
  while (last > series.end - span &&
         (series.rate[last] < 0.7 * rate ||
          std::abs(series.pressure[last] - pressure) > jump_share * series.range))
    --last;
  return series.time[last];
}

}  // namespace groutflow
