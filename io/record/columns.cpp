#include "io/record/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/record/column_words.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

namespace words = column_words;

constexpr std::array measures{Role::pressure, Role::effective_pressure, Role::rate, Role::volume};

/// Scores a heading by its words and its unit. Zero means no match.
int fit_by(const Heading& heading, std::string_view own_words, const Kind& kind) {
  const bool plain =
      heading.says_only(fmt::format("{} {} {}", own_words, words::plain, words::effective));
  // A single letter, such as the V of BattV, is a name only where nothing else is.
  Heading spelt_out = heading;
  std::erase_if(spelt_out.words, [](const std::string& word) { return word.size() == 1; });
  const bool named = (plain || heading.measures(kind) ? heading : spelt_out).says(own_words);
  if (!heading.measures(kind) && (column_dimension(heading.unit) || !named)) {
    // A head in m or a flow in l/m is refused for its unit, which says more than its absence would.
    if (!named || !(heading.measures(kinds::length) || heading.measures(kinds::speed))) return 0;
  }
  // The name scores higher than the unit, because a column of clock times has no unit, while an
  // unrelated column such as the Marsh funnel time has a unit of time.
  return (heading.measures(kind) ? 1 : 0) + (named ? 2 : 0) + (named && plain ? 2 : 0);
}

int fit_of_time(const Heading& heading) {
  // In "Pressure min", "min" means minimum and not minutes.
  if (!heading.says(words::time) && (heading.says(words::pressure) || heading.says(words::rate)))
    return 0;
  if (const int score = fit_by(heading, words::time, kinds::time); score > 0) return 1 + score;
  return heading.says(words::date) || heading.unit.find(':') != std::string::npos ? 1 : 0;
}

bool names_milliseconds(const Heading& heading) {
  const std::string unit = lower_case(heading.unit);
  const bool in_unit = std::ranges::count(split(words::milliseconds, ' '), unit) > 0;
  return (in_unit || (unit.empty() && heading.says(words::milliseconds))) &&
         heading.says_only(fmt::format("{} time milli seconds", words::milliseconds));
}

/// Scores how well a heading matches a role. Zero means no match.
int fit(const Heading& heading, Role role) {
  if (heading.says(words::unrelated) || heading.says(words::other_fluid)) return 0;
  const bool returns = role == Role::return_rate || role == Role::return_volume;
  const bool outgoing = heading.says(words::outgoing);
  if ((heading.says(words::returned) || (returns && outgoing)) != returns) return 0;
  const auto flow = [&](std::string_view own_words, const Kind& kind) {
    const int score = 2 * fit_by(heading, own_words, kind);
    return outgoing ? std::min(score, 1) : score;
  };
  if (heading.says(words::barometer) != (role == Role::barometer)) return 0;
  switch (role) {
    case Role::time:
      return fit_of_time(heading);
    case Role::date:
      return heading.says(words::date) && !heading.says(words::time) ? 1 : 0;
    case Role::milliseconds:
      return names_milliseconds(heading) ? 1 : 0;
    case Role::mix:
      return heading.says(words::mix) &&
                     heading.says_only(fmt::format("{} {} type", words::mix, words::numbering))
                 ? 1
                 : 0;
    case Role::rate:
    case Role::return_rate:
      return flow(words::rate, kinds::rate);
    case Role::volume:
    case Role::return_volume:
      return flow(words::volume, kinds::volume);
    case Role::barometer:
      return fit_by(heading, words::pressure, kinds::pressure);
    case Role::stage:
      return 0;  // several columns may name a stage: see stages.cpp
    default:
      return heading.says(words::effective) == (role == Role::effective_pressure)
                 ? fit_by(heading, words::pressure, kinds::pressure)
                 : 0;
  }
}

std::string_view name(Role role) { return role_names.at(static_cast<std::size_t>(role)); }

class Chooser {
 public:
  Chooser(const TableLayout& table, const RecordFormat& format) : table_(table), format_(format) {}

  ColumnChoice choose(bool needs_time) {
    take_named_columns();
    if (needs_time) seek(Role::time);
    for (const Role role : {Role::date, Role::rate, Role::volume}) seek(role);
    const Role first = format_.wants_gauge ? Role::pressure : Role::effective_pressure;
    const Role second = format_.wants_gauge ? Role::effective_pressure : Role::pressure;
    if (!chosen_[second]) seek(first);
    if (chosen_[first]) chosen_[second].reset();
    if (!chosen_[first]) seek(second);
    // Only a case with mixes needs this column, and it asks for the column if none is found.
    const auto names_mix = [](const Heading& heading) { return fit(heading, Role::mix) > 0; };
    if (std::ranges::count_if(table_.headings, names_mix) == 1) seek(Role::mix);
    if (chosen_[Role::time]) seek(Role::milliseconds);
    if (chosen_[Role::pressure]) seek(Role::barometer);
    seek_returns();
    check(needs_time);
    return chosen_;
  }

 private:
  [[noreturn]] void refuse(const std::string& problem, const std::string& remedy) const {
    throw InputError(table_.header, "", problem,
                     fmt::format("The columns are {}. {}", table_.listing(), remedy));
  }

  void take_named_columns() {
    for (const Role role : all_roles) {
      const std::string& wanted = format_.columns[role];
      if (wanted.empty() || leaves_out(format_, role)) continue;
      chosen_[role] = table_.find(wanted);
      if (!chosen_[role])
        refuse(fmt::format("there is no column \"{}\" for the {}", printable(wanted), name(role)),
               "Give one of these, or its number.");
    }
  }

  void seek(Role role) {
    if (!format_.columns[role].empty()) return;
    std::vector<int> scores;
    for (const Heading& heading : table_.headings) {
      const int score = fit(heading, role);
      scores.push_back(score > 0 && names_stage(heading, format_.stage) ? score + 100 : score);
    }
    for (const std::optional<std::size_t>& column : chosen_.values) {
      if (column) scores[*column] = 0;
    }
    const auto best = std::max_element(scores.begin(), scores.end());
    if (*best == 0) return;
    const auto heading = [&](auto score) {
      return printable(table_.headings[static_cast<std::size_t>(score - scores.begin())].text);
    };
    if (const auto rival = std::find(best + 1, scores.end(), *best); rival != scores.end()) {
      throw InputError(table_.header, "",
                       fmt::format("the {} is ambiguous: it may be \"{}\" or \"{}\"", name(role),
                                   heading(best), heading(rival)),
                       fmt::format("Name its column with {}.", column_option(role)));
    }
    chosen_[role] = static_cast<std::size_t>(best - scores.begin());
  }

  /// A return is taken off a flow that is named as the supply, and not off one that is named net.
  void seek_returns() {
    const std::optional<std::size_t> flow =
        chosen_[Role::rate] ? chosen_[Role::rate] : chosen_[Role::volume];
    if (!flow || chosen_[Role::return_rate] || chosen_[Role::return_volume] ||
        leaves_out(format_, Role::return_rate) || leaves_out(format_, Role::return_volume))
      return;
    const Heading& heading = table_.headings[*flow];
    if (heading.says(words::net)) return;
    for (const Role role : {Role::return_rate, Role::return_volume}) {
      seek(role);
      if (!chosen_[role] || heading.says(words::supply)) continue;
      throw InputError(
          table_.header, heading.text,
          fmt::format("beside \"{}\" this is ambiguous: it may be the supply, or the take",
                      printable(table_.headings[chosen_[role].value_or(0)].text)),
          fmt::format("To take the return off it, name the return's column with {}. If it is "
                      "the take, give none for that name.",
                      column_option(role)));
    }
  }

  void check(bool needs_time) const {
    for (const std::optional<std::size_t>& column : chosen_.values) {
      if (column && table_.headings[*column].holds_factor())
        refuse("a heading holds a factor, which is ambiguous",
               "Scale the column, and head it with its plain unit.");
    }
    if (needs_time && !chosen_[Role::time])
      refuse("no column holds the time",
             fmt::format("Name it with {}.", column_option(Role::time)));
    if (std::ranges::none_of(measures, [&](Role role) { return chosen_[role].has_value(); })) {
      refuse("no column holds a pressure, a rate or a volume",
             fmt::format("Name one, as with {}.", column_option(Role::pressure)));
    }
  }

  const TableLayout& table_;
  const RecordFormat& format_;
  ColumnChoice chosen_;
};

/// The role that an unread column might have had, if the user has not settled that role.
std::optional<Role> rival_role(const Heading& heading, const RecordCells& record,
                               const RecordFormat& format) {
  if (heading.says(words::unrelated) || heading.says(words::barometer) ||
      heading.says(words::returned))
    return std::nullopt;
  for (const auto& [role, kind] : {std::pair{Role::pressure, &kinds::pressure},
                                   {Role::rate, &kinds::rate},
                                   {Role::volume, &kinds::volume}}) {
    const Heading& chosen = record.heading[role];
    const bool settled =
        !format.columns[role].empty() || names_stage(chosen, format.stage) ||
        (chosen.says(words::net) && (heading.says(words::supply) || heading.says(words::outgoing)));
    if (heading.measures(*kind) && !settled) return role;
  }
  return std::nullopt;
}

void warn_of_rivals(const TableLayout& others, const RecordCells& record,
                    const RecordFormat& format, std::vector<std::string>& warnings) {
  ByRole<TableLayout> rivals;
  for (const Heading& heading : others.headings) {
    const std::optional<Role> role = rival_role(heading, record, format);
    // An effective pressure and a gauge's are one measurement, and the case chooses between them.
    const bool same = role == Role::pressure &&
                      (record.column[Role::effective_pressure] || heading.says(words::effective));
    if (role && !same) rivals[*role].headings.push_back(heading);
  }
  for (const Role role : measures) {
    if (rivals[role].headings.empty()) continue;
    const std::string read = record.column[role]
                                 ? fmt::format("the {} is read from \"{}\", and not from",
                                               name(role), printable(record.heading[role].text))
                                 : fmt::format("no {} is read, not even from", name(role));
    warnings.push_back(fmt::format("{}: {} {}. Name the right column with {}.",
                                   printable(others.header.source->name, 4096), read,
                                   rivals[role].listing(), column_option(role)));
  }
}

}  // namespace

bool leaves_out(const RecordFormat& format, Role role) {
  return lower_case(format.columns[role]) == "none";
}

std::string column_option(Role role) {
  return fmt::format("--column {0}=NAME or record.columns.{0}", name(role));
}

bool names_stage(const Heading& heading, std::string_view stage) {
  const std::vector<std::string> own = words_of(stage);
  return !own.empty() && std::search(heading.words.begin(), heading.words.end(), own.begin(),
                                     own.end()) != heading.words.end();
}

bool is_record(const TableLayout& table, const RecordFormat& format) {
  const auto holds = [&](Role role) {
    if (!format.columns[role].empty()) return table.find(format.columns[role]).has_value();
    return std::ranges::any_of(table.headings,
                               [role](const Heading& heading) { return fit(heading, role) > 0; });
  };
  return holds(Role::time) && std::ranges::any_of(measures, holds);
}

RecordCells record_in(const TableLayout& table, const RecordFormat& format, bool needs_time,
                      std::vector<std::string>& warnings) {
  // GCC 12 destroys a braced member twice if a later initialiser throws, so this comes first.
  const ColumnChoice chosen = Chooser(table, format).choose(needs_time);
  RecordCells record{{}, chosen, {}, {}, table.header, table.separator, format.decimal_mark};
  TableLayout others = table;
  for (const Role role : all_roles) {
    const std::optional<std::size_t> column = record.column[role];
    if (!column) continue;
    record.heading[role] = table.headings[*column];
    others.headings[*column] = {};
  }
  record.unread = others.listing();
  warn_of_rivals(others, record, format, warnings);
  return record;
}

}  // namespace groutflow
