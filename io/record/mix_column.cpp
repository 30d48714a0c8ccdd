#include "io/record/mix_column.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "io/yaml/tree.hpp"
#include "models/grout/mixes.hpp"

namespace groutflow {
namespace {

/// A grout with no name is the mix that the log begins with, unless another mix has that name.
std::size_t mix_named(const LoggedMix& logged, const RecordLog& log, const Case& c) {
  const std::string wanted = canonical_key(logged.name);
  std::vector<std::string> names;
  for (std::size_t mix = 0; mix <= c.mixes.size(); ++mix) names.push_back(mix_name(c, mix));
  for (std::size_t mix = names.size(); mix-- > 0;) {
    if (canonical_key(names[mix]) == wanted) return mix;
  }
  if (c.grout_name.empty() && wanted == canonical_key(log.mixes.front().name)) return 0;
  throw InputError(logged.where, log.headings[Role::mix],
                   fmt::format("the case has no mix \"{}\"", printable(logged.name)),
                   fmt::format("Its mixes are {}. Add this one to grout.mixes, or give grout.name. "
                               "record.columns.mix: none leaves the column out.",
                               listed({names.begin(), names.end()}, "and")));
}

/// The log's entries from the one that holds at the time `from` to the end of the record.
std::span<const LoggedMix> entries_from(const RecordLog& log, const Record& record, double from) {
  const auto after = [&log](double time) {
    return std::ranges::upper_bound(log.mixes, time, {}, &LoggedMix::time);
  };
  if (log.mixes.empty()) return {};
  const auto first = std::max(after(from), log.mixes.begin() + 1) - 1;
  return {first, std::max(after(record.origin + record.time.back()), first + 1)};
}

/// Puts changes on the clock and the meter of a run that starts within a log.
struct RunStart {
  RunStart(const RecordLog& log, const Record& record, const Case& c)
      : pumped(log.rows),
        origin(record.origin),
        before(pumped.at(origin)),
        in_hose(std::min(before, c.borehole.dead_volume)) {}

  /// `volume` counts from the start of the run, and is negative for a change that came earlier.
  /// Such a mix may still be on its way down the hose.
  [[nodiscard]] MixChange after_volume(std::size_t mix, double volume) const {
    return {mix, std::max(volume + in_hose, 0.0)};
  }
  /// `time` is on the log's clock.
  [[nodiscard]] MixChange at_time(std::size_t mix, double time) const {
    return time > origin ? MixChange{mix, {}, time - origin}
                         : after_volume(mix, pumped.at(time) - before);
  }

  PumpedVolume pumped;
  double origin;
  double before;
  double in_hose;
};

}  // namespace

PumpedVolume::PumpedVolume(const Record& log) {
  const std::vector<double> sums = running_integral(log.time, rate_of(log));
  TableLaw line;
  for (std::size_t row = 0; row < sums.size(); ++row)
    line.points.push_back({log.time[row], sums[row] - sums.front()});
  if (!sums.empty()) volume_ = std::move(line);
}

double PumpedVolume::at(double time) const { return std::max(evaluate(volume_, time).value, 0.0); }

std::vector<MixChange> mix_changes_in(const RecordLog& log, const Record& record,
                                      const RecordSettings& settings, const Case& c) {
  if (c.mixes.empty()) return {};
  const RunStart start(log, record, c);
  std::vector<MixChange> changes;
  if (log.mixes.empty()) {
    const bool found = settings.finds_start();
    for (const MixChange& own : c.mix_changes)
      changes.push_back(own.volume
                            ? start.after_volume(own.mix, *own.volume - (found ? start.before : 0))
                            : start.at_time(own.mix, own.time + (found ? 0 : start.origin)));
    return changes;
  }
  double arrived = log.mixes.front().time;  // the last change that has passed the hose by the start
  for (const LoggedMix& logged : log.mixes) {
    if (start.at_time(0, logged.time).volume == 0) arrived = logged.time;
  }
  for (const LoggedMix& logged : entries_from(log, record, arrived)) {
    const std::size_t mix = mix_named(logged, log, c);
    if (changes.empty()) changes.push_back({mix, 0.0});
    if (changes.back().mix != mix) changes.push_back(start.at_time(mix, logged.time));
    if (changes.size() > most_mix_changes)
      throw InputError(logged.where, log.headings[Role::mix],
                       fmt::format("the mix changes more than {} times", most_mix_changes),
                       "Check that this column names the mix.");
  }
  return changes;
}

void warn_of_mix_column(const RecordLog& log, const Record& record, const Case& c,
                        std::vector<std::string>& warnings) {
  const std::span<const LoggedMix> entries = entries_from(log, record, record.origin);
  if (c.mixes.empty() && entries.size() > 1) {
    warnings.push_back(fmt::format(
        "The record changes from mix \"{}\" to \"{}\" at {}, but the case has one grout. Give "
        "grout.mixes, or record.columns.mix: none.",
        printable(entries[0].name), printable(entries[1].name),
        display::duration(entries[1].time)));
  }
  if (!c.mix_changes.empty() && !entries.empty()) {
    warnings.push_back(fmt::format(
        "The record's column \"{}\" drives the changes of mix, so their `after` is not used.",
        printable(log.headings[Role::mix])));
  }
}

std::vector<double> densities_in(const RecordLog& log, const Record& record,
                                 const RecordSettings& settings, const Case& c) {
  std::vector<double> densities(record.time.size(), c.grout.density);
  if (c.mixes.empty()) return densities;
  const std::vector<MixChange> changes = mix_changes_in(log, record, settings, c);
  const RunStart start(log, record, c);
  std::size_t mix = 0;
  auto next = changes.begin();
  for (std::size_t row = 0; row < densities.size(); ++row) {
    const double time = record.time[row];
    const double pumped = start.pumped.at(start.origin + time) - start.before + start.in_hose;
    while (next != changes.end() && (next->volume ? pumped >= *next->volume : time >= next->time))
      mix = (next++)->mix;
    densities[row] = c.grout_of(mix).density;
  }
  return densities;
}

}  // namespace groutflow
