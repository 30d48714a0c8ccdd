#include "io/record/mix_column.hpp"

#include <fmt/core.h>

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

/// The log's entries from the one that holds as the record begins.
std::span<const LoggedMix> entries_within(const RecordLog& log, const Record& record) {
  const auto after = [&log](double time) {
    return std::ranges::upper_bound(log.mixes, time, {}, &LoggedMix::time);
  };
  if (log.mixes.empty()) return {};
  const auto first = std::max(after(record.origin), log.mixes.begin() + 1) - 1;
  return {first, std::max(after(record.origin + record.time.back()), first + 1)};
}

}  // namespace

std::vector<MixChange> mix_changes_in(const RecordLog& log, const Record& record, const Case& c) {
  if (c.mixes.empty() || log.mixes.empty()) return c.mix_changes;
  std::vector<MixChange> changes;
  for (const LoggedMix& logged : entries_within(log, record)) {
    const std::size_t mix = mix_named(logged, log, c);
    if (changes.empty()) changes.push_back({mix, 0.0});
    if (changes.back().mix != mix) changes.push_back({mix, {}, logged.time - record.origin});
    if (changes.size() > most_mix_changes)
      throw InputError(logged.where, log.headings[Role::mix],
                       fmt::format("the mix changes more than {} times", most_mix_changes),
                       "Check that this column names the mix.");
  }
  return changes;
}

void follow_mix_column(const RecordLog& log, const Record& record, Case& c,
                       std::vector<std::string>& warnings) {
  const std::span<const LoggedMix> entries = entries_within(log, record);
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
  c.mix_changes = mix_changes_in(log, record, c);
}

std::vector<double> densities_in(const RecordLog& log, const Record& record, const Case& c) {
  const std::vector<MixChange> changes = mix_changes_in(log, record, c);
  std::vector<double> pumped = running_integral(record.time, rate_of(record));
  pumped.resize(record.time.size());
  std::vector<double> densities;
  std::size_t mix = 0;
  auto next = changes.begin();
  for (std::size_t row = 0; row < record.time.size(); ++row) {
    while (next != changes.end() &&
           (next->volume ? pumped[row] >= *next->volume : record.time[row] >= next->time))
      mix = (next++)->mix;
    densities.push_back(c.grout_of(mix).density);
  }
  return densities;
}

}  // namespace groutflow
