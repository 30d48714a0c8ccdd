#include "io/record/meters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/record/column_words.hpp"
#include "io/text/display.hpp"

namespace groutflow {
namespace {

namespace words = column_words;
using Column = std::vector<double>;

/// Shares of the range of a meter's readings. A smaller fall is noise, and after a greater one the
/// readings are no meter's.
constexpr double least_fall = 0.005;
constexpr double greatest_fall = 0.25;

bool agrees(double volume, std::optional<double> with) {
  return with > 0 && std::abs(volume / with.value_or(1) - 1) < 0.1;
}

std::optional<double> integral_of(const Column& time, const Column& rate) {
  if (rate.empty()) return std::nullopt;
  const Column sums = running_integral(time, bridged(time, rate));
  return sums.back() - sums.front();
}

/// The readings of a meter, counted on through each time that it was set back to zero.
struct Meter {
  Column total;
  std::vector<std::size_t> resets;
  double range = 0;
  double fall = 0;  ///< the furthest that it runs back, besides
  std::size_t fall_row = 0;

  explicit Meter(const Column& readings) : total(readings) {
    const double top = std::ranges::max(readings);
    double offset = 0;
    for (std::size_t i = 1; i < total.size(); ++i) {
      const double before = readings[i - 1];
      const double next = readings[std::min(i + 1, readings.size() - 1)];
      if (before > least_fall * top && std::abs(readings[i]) < 0.1 * before) {
        if (next >= before) {  // a single reading was lost
          total[i] = (before + next) / 2 + offset;
          dropouts.push_back(i);
          continue;
        }
        resets.push_back(i);
        offset += before;
      }
      total[i] += offset;
    }
    double highest = total.front();
    for (std::size_t i = 0; i < total.size(); ++i) {
      highest = std::max(highest, total[i]);
      if (highest - total[i] > fall) std::tie(fall, fall_row) = std::pair(highest - total[i], i);
    }
    range = highest - std::ranges::min(total);
  }

  [[nodiscard]] double gain() const { return total.back() - total.front(); }
  [[nodiscard]] bool is_plausible() const {
    return resets.size() + dropouts.size() <= std::max<std::size_t>(1, total.size() / 10) &&
           fall <= greatest_fall * range && (range > 0 || total.front() == 0);
  }

  std::vector<std::size_t> dropouts;
};

class VolumeColumn {
 public:
  VolumeColumn(const RecordCells& record, Role role, Readings& readings,
               std::vector<std::string>& warnings)
      : record_(record),
        role_(role),
        time_(readings[Role::time]),
        volume_(readings[role]),
        warnings_(warnings),
        known_(bridged(time_, volume_)),
        meter_(known_),
        take_(integral_of(time_, readings[role == Role::volume ? Role::rate : Role::return_rate])) {
  }

  void make_total(std::optional<bool> by_interval) {
    if (by_interval ? *by_interval : holds_intervals()) {
      add_up(!by_interval);
    } else if (meter_.is_plausible() || (by_interval && meter_.range > 0)) {
      follow_meter();
    }
  }

 private:
  /// The first row's interval counts only if the record's time starts before that row.
  [[nodiscard]] double sum() const {
    return std::accumulate(known_.begin() + (time_.front() > 0 ? 0 : 1), known_.end(), 0.0);
  }

  [[nodiscard]] bool holds_intervals() const {
    const Heading& heading = record_.heading[role_];
    for (const std::optional<double>& take : {take_, record_.stated_take}) {
      if (agrees(meter_.gain(), take) != agrees(sum(), take)) return agrees(sum(), take);
    }
    const bool climbs = known_.size() >= 8 && meter_.fall == 0 && meter_.resets.empty() &&
                        known_.back() > 3 * known_[known_.size() / 4] &&
                        known_.back() > 1.5 * known_[known_.size() / 2];
    if (record_.volume_by_interval || heading.says(words::interval)) {
      if (!climbs) return true;
    } else if (meter_.is_plausible() || take_ || heading.says(words::running_total)) {
      return false;
    }
    throw InputError(record_.cells.where(meter_.fall_row), heading.text,
                     fmt::format("this is ambiguous: it {}",
                                 climbs ? "is named for each interval, but climbs as a total does"
                                        : "does not climb as a running total does, and may be "
                                          "the volume of each interval"),
                     "Say which, with --set record.volume=interval or total.");
  }

  void add_up(bool inferred) {
    volume_ = known_;
    if (time_.front() <= 0) volume_.front() = 0;
    std::partial_sum(volume_.begin(), volume_.end(), volume_.begin());
    if (!inferred) return;
    warnings_.push_back(fmt::format(
        "{}: \"{}\" is read as the volume since the row before, and adds up to {}. If it is a "
        "running total, give record.volume: total.",
        printable(record_.cells.source->name, 4096), record_.heading[role_].text,
        display::litres(volume_.back())));
  }

  void follow_meter() {
    const auto warn = [this](const std::vector<std::size_t>& rows, std::string_view what) {
      if (!rows.empty()) warnings_.push_back(warning_at(record_, role_, rows, what));
    };
    for (std::size_t row = 0; row < volume_.size(); ++row) {
      if (!std::isnan(volume_[row])) volume_[row] = meter_.total[row];
    }
    for (const std::size_t row : meter_.dropouts) volume_[row] = std::nan("");
    warn(meter_.dropouts, "drops to nothing for one row, and it is left out");
    warn(meter_.resets,
         "starts again from zero, and is counted on. If another stage starts here, give "
         "record.end");
    if (meter_.fall > least_fall * meter_.range)
      warn({meter_.fall_row}, fmt::format("has run back by {}", display::litres(meter_.fall)));
  }

  const RecordCells& record_;
  Role role_;
  const Column& time_;
  Column& volume_;
  std::vector<std::string>& warnings_;
  Column known_;
  Meter meter_;
  std::optional<double> take_;  ///< by the rate
};

void take_off_returns(const RecordCells& record, Readings& readings,
                      std::vector<std::string>& warnings) {
  const Column& time = readings[Role::time];
  const Record back{time, {}, readings[Role::return_rate], readings[Role::return_volume]};
  if (back.rate.empty() && back.volume.empty()) return;
  const auto subtract = [](Column& from, const Column& part) {
    for (std::size_t row = 0; row < from.size(); ++row) from[row] -= part[row];
  };
  const Role own = back.rate.empty() ? Role::return_volume : Role::return_rate;
  Column& rate = readings[Role::rate];
  Column& volume = readings[Role::volume];
  const Column returned =
      back.volume.empty() ? running_integral(time, rate_of(back)) : bridged(time, back.volume);
  Record counted = back;
  for (double& one : counted.volume) one -= returned.front();
  subtract(rate, rate_of(counted));
  const Column meter = bridged(time, volume);
  const bool is_net =
      record.heading[Role::volume].says(words::net) ||
      (!meter.empty() && agrees(meter.back() - meter.front(), integral_of(time, rate)));
  if (!is_net) subtract(volume, returned);
  warnings.push_back(fmt::format(
      "{}: \"{}\", {} in all, is taken off the supply.", printable(record.cells.source->name, 4096),
      record.heading[own].text, display::litres(returned.back() - returned.front())));
}

}  // namespace

void make_net_take(const RecordCells& record, const RecordFormat& format, Readings& readings,
                   std::vector<std::string>& warnings) {
  for (const Role role : {Role::volume, Role::return_volume}) {
    if (!readings[role].empty())
      VolumeColumn(record, role, readings, warnings).make_total(format.volume_by_interval);
  }
  take_off_returns(record, readings, warnings);
}

}  // namespace groutflow
