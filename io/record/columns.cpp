#include "io/record/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::array roles{Role::time, Role::date,  Role::pressure, Role::effective_pressure,
                           Role::rate, Role::volume};
constexpr std::array roles_and_mix{
    Role::time, Role::date,   Role::pressure, Role::effective_pressure,
    Role::rate, Role::volume, Role::mix};

constexpr std::string_view time_words =
    "time t elapsed timestamp stamp datetime clock zeit uhrzeit tid temps heure tiempo "
    "hora tempo \u65F6\u95F4";
constexpr std::string_view date_words = "date datum dato fecha \u65E5\u671F";
constexpr std::string_view pressure_words =
    "pressure press pres p druck tryck trykk pression presion presi\u00F3n \u538B\u529B";
constexpr std::string_view rate_words =
    "flow rate flowrate q discharge durchfluss fl\u00F6de d\u00E9bit debit caudal \u6D41\u91CF";
constexpr std::string_view volume_words = "volume vol v take volumen volym menge";
constexpr std::string_view effective_words = "effective eff net effektivdruck effektiv";
constexpr std::string_view mix_words =
    "mix mixture recipe mischung rezept blandning mezcla m\u00E9lange melange \u914D\u6BD4";
/// These words may appear in a heading without changing what the column means.
constexpr std::string_view plain_words =
    "grout grouting injection injected pump gauge gage measured actual total cumulative cum "
    "accumulated of day date";
/// A heading with one of these words names a set point, or something other than a measurement of
/// the grout.
constexpr std::string_view other_words =
    "target set setpoint soll solldruck sollwert limit design allowed allowable max maximum min "
    "minimum peak return "
    "packer air water atmospheric ambient hydraulic loss stop gel setting mixing refusal lugeon";

/// Scores a heading by its words and its unit. Zero means no match.
int fit_by(const Heading& heading, std::string_view words, const Kind& kind) {
  const bool named = heading.says(words);
  const bool foreign = heading.measures(kinds::time) || heading.measures(kinds::pressure) ||
                       heading.measures(kinds::rate) || heading.measures(kinds::volume);
  if (!heading.measures(kind) && (foreign || !named)) return 0;
  const bool plain =
      named && heading.says_only(fmt::format("{} {} {}", words, plain_words, effective_words));
  // The name scores higher than the unit, because a column of clock times has no unit, while an
  // unrelated column such as the Marsh funnel time has a unit of time.
  return (heading.measures(kind) ? 1 : 0) + (named ? 2 : 0) + (plain ? 2 : 0);
}

/// Scores how well a heading matches a role. Zero means no match.
int fit(const Heading& heading, Role role) {
  if (heading.says(other_words)) return 0;
  switch (role) {
    case Role::time:
      // In "Pressure min", "min" means minimum and not minutes.
      if (!heading.says(time_words) && (heading.says(pressure_words) || heading.says(rate_words)))
        return 0;
      if (const int score = fit_by(heading, time_words, kinds::time); score > 0) return 1 + score;
      return heading.says(date_words) || heading.unit.find(':') != std::string::npos ? 1 : 0;
    case Role::date:
      return heading.says(date_words) && !heading.says(time_words) ? 1 : 0;
    case Role::mix:
      return heading.says(mix_words) && heading.says_only(fmt::format(
                                            "{} grout name no nr number id code type", mix_words))
                 ? 1
                 : 0;
    case Role::rate:
      return fit_by(heading, rate_words, kinds::rate);
    case Role::volume:
      return fit_by(heading, volume_words, kinds::volume);
    default:
      return heading.says(effective_words) == (role == Role::effective_pressure)
                 ? fit_by(heading, pressure_words, kinds::pressure)
                 : 0;
  }
}

std::string_view name(Role role) { return role_names.at(static_cast<std::size_t>(role)); }

std::string mapping(Role role) {
  return fmt::format("--column {0}=NAME or record.columns.{0}", name(role));
}

std::optional<std::size_t> best_column(const TableLayout& table, Role role,
                                       const ColumnChoice& taken) {
  std::vector<int> scores;
  for (const Heading& heading : table.headings) scores.push_back(fit(heading, role));
  for (const std::optional<std::size_t>& column : taken.values) {
    if (column) scores[*column] = 0;
  }
  const auto best = std::max_element(scores.begin(), scores.end());
  if (*best == 0) return std::nullopt;
  const auto heading = [&](auto score) {
    return printable(table.headings[static_cast<std::size_t>(score - scores.begin())].text);
  };
  if (const auto rival = std::find(best + 1, scores.end(), *best); rival != scores.end()) {
    throw InputError(table.header, "",
                     fmt::format("the {} is ambiguous: it may be \"{}\" or \"{}\"", name(role),
                                 heading(best), heading(rival)),
                     fmt::format("Name its column with {}.", mapping(role)));
  }
  return static_cast<std::size_t>(best - scores.begin());
}

bool leaves_out(const RecordFormat& format, Role role) {
  return lower_case(format.columns[role]) == "none";
}

}  // namespace

bool is_record(const TableLayout& table, const RecordFormat& format) {
  const auto holds = [&](Role role) {
    if (!format.columns[role].empty()) return table.find(format.columns[role]).has_value();
    return std::any_of(table.headings.begin(), table.headings.end(),
                       [role](const Heading& heading) { return fit(heading, role) > 0; });
  };
  return holds(Role::time) && std::any_of(roles.begin() + 2, roles.end(), holds);
}

ColumnChoice choose_columns(const TableLayout& table, const RecordFormat& format, bool needs_time) {
  const auto refuse = [&table](const std::string& problem, const std::string& remedy) {
    throw InputError(table.header, "", problem,
                     fmt::format("The columns are {}. {}", table.listing(), remedy));
  };
  ColumnChoice chosen;
  for (const Role role : roles_and_mix) {
    const std::string& wanted = format.columns[role];
    if (wanted.empty() || leaves_out(format, role)) continue;
    chosen[role] = table.find(wanted);
    if (!chosen[role])
      refuse(fmt::format("there is no column \"{}\" for the {}", printable(wanted), name(role)),
             "Give one of these, or its number.");
  }
  const auto seek = [&](Role role) {
    if (format.columns[role].empty()) chosen[role] = best_column(table, role, chosen);
  };
  for (const Role role : {Role::time, Role::date, Role::rate, Role::volume}) {
    if (needs_time || role != Role::time) seek(role);
  }
  const Role first = format.wants_gauge ? Role::pressure : Role::effective_pressure;
  const Role second = format.wants_gauge ? Role::effective_pressure : Role::pressure;
  if (!chosen[second]) seek(first);
  if (chosen[first]) chosen[second].reset();
  if (!chosen[first]) seek(second);
  // Only a case with mixes needs this column, and it asks for the column if none is found.
  const auto names_mix = [](const Heading& heading) { return fit(heading, Role::mix) > 0; };
  if (std::ranges::count_if(table.headings, names_mix) == 1) seek(Role::mix);

  for (const std::optional<std::size_t>& column : chosen.values) {
    const std::vector<std::string>& words =
        column ? table.headings[*column].words : std::vector<std::string>();
    const auto scaled = [](const std::string& a, const std::string& b) {
      return a == "x" && b.starts_with("10");
    };
    if (std::adjacent_find(words.begin(), words.end(), scaled) != words.end())
      refuse("a heading holds a factor, which is ambiguous",
             "Scale the column, and head it with its plain unit.");
  }
  if (needs_time && !chosen[Role::time])
    refuse("no column holds the time", fmt::format("Name it with {}.", mapping(Role::time)));
  if (std::none_of(roles.begin() + 2, roles.end(), [&](Role role) { return chosen[role]; })) {
    refuse("no column holds a pressure, a rate or a volume",
           fmt::format("Name one, as with {}.", mapping(Role::pressure)));
  }
  return chosen;
}

RecordCells record_in(const TableLayout& table, const RecordFormat& format, bool needs_time) {
  // GCC 12 destroys a braced member twice if a later initialiser throws, so this comes first.
  const ColumnChoice chosen = choose_columns(table, format, needs_time);
  RecordCells record{{}, chosen, {}, {}, table.header, table.separator, format.decimal_mark};
  TableLayout others = table;
  for (const Role role : roles_and_mix) {
    const std::optional<std::size_t> column = record.column[role];
    if (!column) continue;
    record.heading[role] = table.headings[*column];
    others.headings[*column] = {};
  }
  record.unread = others.listing();
  return record;
}

}  // namespace groutflow
