#include "io/table/time_stamps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <optional>

#include "io/table/cell_numbers.hpp"
#include "io/table/stamp_forms.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr double day = 86400;

/// Takes a text apart from the left.
struct Scanner {
  std::string_view rest;

  bool take(std::string_view signs) {
    if (rest.empty() || signs.find(rest.front()) == std::string_view::npos) return false;
    rest.remove_prefix(1);
    return true;
  }

  std::string_view run(bool (*belongs)(char)) {
    const auto length = std::find_if_not(rest.begin(), rest.end(), belongs) - rest.begin();
    const std::string_view taken = rest.substr(0, static_cast<std::size_t>(length));
    rest.remove_prefix(taken.size());
    return taken;
  }

  /// -1 unless there are between one and `most` digits.
  int whole(std::size_t most) {
    const std::string_view digits = run(is_digit);
    int value = -1;
    if (digits.size() <= most) std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
  }

  double fraction(std::string_view marks = ".,") {
    double value = 0;
    double place = 1;
    for (const char digit : take(marks) ? run(is_digit) : "")
      value += (digit - '0') * (place /= 10);
    return value;
  }
};

struct ClockTime {
  double seconds = 0;
  bool unclear = false;  ///< two fields, which may be hours and minutes or minutes and seconds
  bool whole_minutes = false;  ///< three fields, of which the last is zero
};

/// "z", "cest", "utc+1" or "+01:00", in seconds ahead. Only differences matter, so a name that
/// several zones share, such as CST, has the offset of the one that changes it in summer.
std::optional<double> zone_of(std::string_view text) {
  constexpr auto zones = std::to_array<std::pair<std::string_view, double>>(
      {{"", 0},     {"z", 0},    {"utc", 0},   {"gmt", 0},  {"bst", 1},  {"wet", 0},
       {"west", 1}, {"cet", 1},  {"cest", 2},  {"mez", 1},  {"mesz", 2}, {"eet", 2},
       {"eest", 3}, {"est", -5}, {"edt", -4},  {"cst", -6}, {"cdt", -5}, {"mst", -7},
       {"mdt", -6}, {"pst", -8}, {"pdt", -7},  {"ist", 1},  {"jst", 9},  {"kst", 9},
       {"sgt", 8},  {"hkt", 8},  {"aest", 10}, {"aedt", 11}});
  for (const auto& [name, hours] : zones) {
    if (text == name) return 3600 * hours;
  }
  if (text.starts_with("utc") || text.starts_with("gmt")) text.remove_prefix(3);
  Scanner in{text};
  if (!in.take("+-")) return std::nullopt;
  const int first = in.whole(4);
  const int minutes = in.take(":") ? in.whole(2) : (text.size() > 3 ? first % 100 : 0);
  const int hours = text.size() == 5 && text[3] != ':' ? first / 100 : first;
  if (!in.rest.empty() || hours < 0 || hours > 14 || minutes < 0 || minutes > 59)
    return std::nullopt;
  return (text.front() == '-' ? -60 : 60) * (60 * hours + minutes);
}

std::optional<ClockTime> clock_of(std::string_view text, bool minutes_first) {
  Scanner in{text};
  int first = in.whole(4);
  const int second = in.take(":") ? in.whole(2) : -1;
  const bool three = in.take(":");
  const int third = three ? in.whole(2) : 0;
  // Some loggers put a colon before their milliseconds.
  const double fraction = in.fraction(in.rest.size() == 4 ? ".,:" : ".,");
  if (std::min({first, second, third}) < 0 || second > 59 || third > 60) return std::nullopt;
  in.rest = trimmed(in.rest);
  const std::string half = lower_case(in.rest.substr(0, 2));
  const bool twelve_hours = half == "am" || half == "pm";
  if (twelve_hours) {
    if (first > 12) return std::nullopt;
    first = first % 12 + (half == "pm" ? 12 : 0);
    in.rest = trimmed(in.rest.substr(2));
  }
  const std::optional<double> zone = zone_of(in.rest);
  if (!zone) return std::nullopt;
  if (!three && !twelve_hours && (minutes_first || fraction > 0))
    return ClockTime{60.0 * first + second + fraction};
  return ClockTime{3600.0 * first + 60 * second + third + fraction - *zone, !three && !twelve_hours,
                   three && third == 0};
}

/// The days since 1970 of a date whose fields stand in `order`, if it can be one.
std::optional<double> days_of(std::string_view text, std::string_view order) {
  // A spreadsheet counts its dates from 1900.
  Scanner in{text};
  if (double serial = in.whole(5); serial > 20000) {
    serial += in.fraction();
    return in.rest.empty() ? std::optional(serial - 25569) : std::nullopt;
  }
  in = {text};
  std::array<int, 3> ymd{};
  for (const char field : order) {
    while (in.take(" ,./-")) {
    }
    const std::string_view word = in.run(is_letter);
    const std::size_t before = in.rest.size();
    const int value = word.empty() ? in.whole(field == 'y' ? 4 : 2) : month_named(word);
    const std::size_t digits = before - in.rest.size();
    if (value < 0 || (!word.empty() && field != 'm')) return std::nullopt;
    if (field == 'y' && digits != 2 && digits != 4) return std::nullopt;
    ymd.at(std::string_view("ymd").find(field)) =
        field == 'y' && digits == 2 ? 2000 + value : value;
  }
  using namespace std::chrono;
  const year_month_day date{year(ymd[0]), month(static_cast<unsigned>(ymd[1])),
                            std::chrono::day(static_cast<unsigned>(ymd[2]))};
  if (!trimmed(in.rest).empty() || !date.ok()) return std::nullopt;
  return static_cast<double>(sys_days(date).time_since_epoch().count());
}

/// The date and the clock time of a cell. Either may be empty.
std::pair<std::string_view, std::string_view> parts_of(std::string_view cell) {
  std::size_t clock = cell.find(':');
  if (clock == std::string_view::npos) return {cell, {}};
  while (clock > 0 && is_digit(cell[clock - 1])) --clock;
  std::string_view date = cell.substr(0, clock);
  while (!date.empty() && std::string_view("t _,").find(date.back()) != std::string_view::npos)
    date.remove_suffix(1);
  return {date, cell.substr(clock)};
}

struct DatedRow {
  std::size_t row;
  std::string date;
};

/// The days from the first date to each, in the one order that fits them all.
std::vector<double> days_between(const std::vector<DatedRow>& dates, const StampColumns& columns) {
  std::optional<std::vector<double>> found;
  std::size_t furthest = 0;
  for (const std::string_view order : {"dmy", "mdy", "ymd"}) {
    if (!columns.date_order.empty() && order != columns.date_order) continue;
    std::vector<double> days;
    for (const DatedRow& one : dates) {
      const std::optional<double> value = days_of(one.date, order);
      if (!value) break;
      days.push_back(*value);
    }
    furthest = std::max(furthest, days.size());
    if (days.size() < dates.size()) continue;
    const double origin = std::floor(days.front());
    for (double& one : days) one -= origin;
    if (found && *found != days) {
      const auto differs = std::mismatch(days.begin(), days.end(), found->begin()).first;
      const DatedRow& at = dates[static_cast<std::size_t>(differs - days.begin())];
      throw InputError(columns.where(at.row), columns.heading,
                       fmt::format("the order of the date \"{}\" is ambiguous", printable(at.date)),
                       "Say which it is, with --date-order dmy, mdy or ymd, or record.date_order.");
    }
    found = std::move(days);
  }
  if (found) return *found;
  throw InputError(
      columns.where(dates[furthest].row), columns.heading,
      fmt::format("\"{}\" is not a date{}", printable(dates[furthest].date),
                  columns.date_order.empty()
                      ? std::string(furthest > 0 ? " like those above it" : " or a clock time")
                      : " in the order " + columns.date_order),
      "Mend it. A date such as 2024-03-21 is always understood.");
}

/// Adds the days to the clock times. Dates may be left out while they stay the same. With
/// none, the clock comes round every `turn` seconds.
void add_days(std::vector<double>& seconds, const std::vector<DatedRow>& dates,
              const StampColumns& columns, double turn) {
  const std::vector<double> days =
      dates.empty() ? std::vector<double>() : days_between(dates, columns);
  // One date for all rows is the day on which the work began.
  const bool counts_midnights = dates.size() <= 1;
  double offset = 0;
  double before = seconds.front();
  std::size_t next = 0;
  for (std::size_t row = 0; row < seconds.size(); ++row) {
    const double clock = seconds[row];
    if (next < dates.size() && dates[next].row == row) {
      offset = day * days[next++];
    } else if (counts_midnights && std::abs(clock - before) > turn / 2 &&
               std::max(clock, before) <= turn) {
      offset += clock < before ? turn : -turn;
    }
    before = clock;
    seconds[row] += offset;
  }
}

}  // namespace

bool is_stamp(std::string_view cell) {
  // Eight digits alone are more likely a count of milliseconds than a date.
  if (cell.size() == 8 && std::ranges::all_of(cell, is_digit)) return false;
  const std::string text = plain_stamp(cell, false);
  return text.find(':') != std::string::npos || days_of(text, "dmy") != days_of(text, "ymd") ||
         days_of(text, "mdy") != days_of(text, "ymd");
}

StampTimes read_stamps(const StampColumns& columns) {
  const std::string pattern = lower_case(columns.pattern);
  const bool patterned = is_clock_pattern(pattern);
  const bool clock_alone = patterned || !columns.dates.empty() ||
                           (!columns.named_date && are_dotted_clocks(columns.times));
  const bool minutes_first = patterned && pattern.find('h') == std::string::npos;
  StampTimes times;
  std::vector<DatedRow> dates;
  std::optional<std::size_t> unclear;
  bool whole_minutes = true;
  for (std::size_t row = 0; row < columns.times.size(); ++row) {
    const std::string stamp = plain_stamp(columns.times[row], clock_alone);
    const auto [own_date, text] = parts_of(stamp);
    const std::optional<ClockTime> clock =
        text.empty() ? ClockTime() : clock_of(text, minutes_first);
    if (!clock || (text.empty() && !columns.dates.empty())) {
      throw InputError(columns.where(row), columns.heading,
                       fmt::format("\"{}\" is not a time", printable(columns.times[row])),
                       "Mend it, or remove the row. A clock time is written 14:05:30.");
    }
    if (clock->unclear && !unclear) unclear = row;
    whole_minutes = whole_minutes && clock->whole_minutes;
    std::string date(own_date);
    if (date.empty() && !columns.dates.empty()) {
      const std::string apart = plain_stamp(columns.dates[row], false);
      date = parts_of(apart).first;
    }
    if (!date.empty() && (dates.empty() || dates.back().date != date)) dates.push_back({row, date});
    times.seconds.push_back(clock->seconds);
  }
  times.dated = !dates.empty();
  if (minutes_first && whole_minutes && !times.seconds.empty()) {
    throw InputError(columns.where(0), columns.heading,
                     "the times are ambiguous: the heading says minutes and seconds, but the cells "
                     "hold hours and minutes, as a spreadsheet makes of 12:30",
                     "Write them as 0:12:30, or give --unit time=hh:mm:ss if they are right.");
  }
  if (unclear && !patterned && !times.dated) {
    throw InputError(
        columns.where(*unclear), columns.heading,
        fmt::format("\"{}\" is ambiguous: it may be hours and minutes, or minutes and seconds",
                    printable(columns.times[*unclear])),
        "Say which, with --unit time=hh:mm or time=mm:ss, or record.units.time.");
  }
  if (!times.seconds.empty()) add_days(times.seconds, dates, columns, minutes_first ? 3600 : day);
  return times;
}

bool continues_stamp(std::string_view before, std::string_view cell) {
  const bool date = is_value(before) && before.find(':') == std::string_view::npos &&
                    std::count_if(before.begin(), before.end(), [](char one) {
                      return one == '-' || one == '/' || one == '.';
                    }) == 2;
  const std::string word = cell.size() == 2 ? lower_case(cell) : "";
  const bool clock =
      cell.find(':') != std::string_view::npos || (date && are_dotted_clocks({&cell, 1}));
  return (date && clock) || word == "am" || word == "pm";
}

}  // namespace groutflow
