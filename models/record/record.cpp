#include "models/record/record.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "models/constants.hpp"

namespace groutflow {

namespace {

/// The greatest volume that every rise is a whole number of, or zero.
double tick_of(const std::vector<double>& volume) {
  if (volume.size() < 20) return 0;
  const double rounding = 1e-7 * volume.back();
  double tick = 0;
  for (std::size_t i = 1; i < volume.size(); ++i) {
    for (double rest = volume[i] - volume[i - 1]; rest > rounding;)
      rest = std::abs(std::remainder(std::exchange(tick, rest), rest));
    if (tick > 0 && tick < 10 * rounding) return 0;
  }
  return tick;
}

/// A counter of whole litres stands still between its ticks, while the pump does not. This puts
/// straight lines through every 30 ticks, but not through a wait of five times the usual.
void even_out_ticks(const std::vector<double>& time, std::vector<double>& volume) {
  const double tick = tick_of(volume);
  const double stride = evening_stride(volume);
  std::size_t knot = 0;
  const auto line_to = [&](std::size_t end) {
    for (std::size_t i = knot + 1; i < end && time[end] > time[knot]; ++i)
      volume[i] =
          std::lerp(volume[knot], volume[end], (time[i] - time[knot]) / (time[end] - time[knot]));
    knot = end;
  };
  std::size_t risen = 0;
  double wait = volume.back() > 0 ? time.back() * tick / volume.back() : 0;
  for (std::size_t i = 1; i < volume.size() && tick > 0; ++i) {
    const bool last = i + 1 == volume.size();
    if (volume[i] == volume[i - 1] && !last) continue;
    if (time[i - 1] - time[risen] > 5 * wait) {
      line_to(risen);
      std::size_t restart = i;  // the flow began again about one wait before this tick
      while (volume[i] > volume[i - 1] && time[i] - time[restart] < wait) --restart;
      line_to(restart);
    }
    if (volume[i] - volume[knot] >= stride || last) line_to(i);
    wait = std::lerp(wait, std::min(time[i] - time[risen], 10 * wait), 0.3);
    risen = i;
  }
}

}  // namespace

double evening_stride(const std::vector<double>& volume) {
  return volume.empty() ? 0 : std::min(30 * tick_of(volume), volume.back() / 10);
}

std::string_view name(Quantity quantity) {
  constexpr std::array names{"time",  "pressure", "rate",  "volume", "radius", "aperture",
                             "heave", "x_min",    "x_max", "y_min",  "y_max"};
  return names.at(static_cast<std::size_t>(quantity));
}

const std::vector<double>& column(const Record& record, Quantity quantity) {
  if (quantity == Quantity::pressure) return record.pressure;
  return quantity == Quantity::rate ? record.rate : record.volume;
}

double GaugeLine::pressure_at_fracture(double gauge, double rate, double density) const {
  const double friction =
      loss > 0 && rate > 0 ? loss * std::pow(rate / loss_rate, loss_exponent) : 0;
  return gauge + density * gravity * height - friction;
}

std::vector<double> bridged(std::span<const double> time, std::span<const double> values) {
  std::vector<double> whole(values.size());
  std::optional<std::size_t> known;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) {
      whole[i] = known ? values[*known] : 0;
      continue;
    }
    const std::size_t from = known.value_or(i);
    const double span = time[i] - time[from];
    for (std::size_t j = known ? from + 1 : 0; j < i; ++j) {
      const double share = span > 0 ? (time[j] - time[from]) / span : 1;
      whole[j] = values[from] + share * (values[i] - values[from]);
    }
    whole[i] = values[i];
    known = i;
  }
  return whole;
}

std::vector<double> running_integral(std::span<const double> time, std::span<const double> values) {
  std::vector<double> sums(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    sums[i] = i == 0 ? time[0] * values[0]
                     : sums[i - 1] + (time[i] - time[i - 1]) * (values[i] + values[i - 1]) / 2;
  }
  return sums;
}

std::vector<double> rate_of(const Record& record) {
  const std::vector<double>& time = record.time;
  if (!record.rate.empty()) return bridged(time, record.rate);
  // A meter does not run backwards. These differences then integrate to its last reading exactly.
  std::vector<double> volume = bridged(time, record.volume);
  for (std::size_t i = volume.size(); i-- > 0;) {
    volume[i] = std::clamp(volume[i], 0.0, i + 1 < volume.size() ? volume[i + 1] : infinity);
  }
  if (!volume.empty()) even_out_ticks(time, volume);
  std::vector<double> rate(volume.size());
  for (std::size_t i = 0; i < rate.size(); ++i) {
    const std::size_t before = i == 0 ? 0 : i - 1;
    const std::size_t after = std::min(i + 1, rate.size() - 1);
    const double span = time[after] - time[before] + (i == 0 ? 2 * time[0] : 0);
    const double growth = volume[after] - volume[before] + (i == 0 ? 2 * volume[0] : 0);
    rate[i] = span > 0 ? growth / span : 0;
  }
  return rate;
}

}  // namespace groutflow
