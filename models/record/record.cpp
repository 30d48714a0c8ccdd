#include "models/record/record.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/constants.hpp"

namespace groutflow {

std::string_view name(Quantity quantity) {
  constexpr std::array names{"time", "pressure", "rate", "volume", "radius", "aperture", "heave"};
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
