#include "io/table/stamp_forms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;
constexpr std::size_t none = std::string_view::npos;

/// Chinese, Japanese and Korean marks for the fields, and the accents in months' names.
constexpr auto field_marks = std::to_array<Spelling>(
    {{"年", "-"},  {"月", "-"},  {"日", " "}, {"时", ":"},  {"時", ":"},  {"分", ":"}, {"秒", ""},
     {"년 ", "-"}, {"월 ", "-"}, {"일", " "}, {"시 ", ":"}, {"분 ", ":"}, {"분", ":"}, {"초", ""},
     {"ä", "a"},   {"é", "e"},   {"û", "u"},  {" uhr", ""}, {"kl. ", ""}, {"kl ", ""}});

/// These stand before the clock in Asia, and after it elsewhere.
constexpr auto halves_of_day = std::to_array<Spelling>({{"上午", "am"},
                                                        {"下午", "pm"},
                                                        {"午前", "am"},
                                                        {"午後", "pm"},
                                                        {"오전", "am"},
                                                        {"오후", "pm"},
                                                        {"a.m.", "am"},
                                                        {"p.m.", "pm"},
                                                        {"a. m.", "am"},
                                                        {"p. m.", "pm"}});

/// The text with 9 for each digit.
std::string shape_of(std::string_view text) {
  std::string shape(text);
  for (char& sign : shape) sign = is_digit(sign) ? '9' : sign;
  return shape;
}

std::string with_colons(std::string_view digits) {
  std::string clock = std::string(digits.size() % 2, '0').append(digits);
  for (std::size_t at = clock.size(); at > 2; at -= 2) clock.insert(at - 2, 1, ':');
  return clock;
}

/// The basic form of ISO 8601, such as 20250304T105800, in the extended form.
std::string without_basic_form(const std::string& text) {
  const std::string shape = shape_of(text);
  const bool dated = text.starts_with("19") || text.starts_with("20");
  if (!dated || !shape.starts_with("99999999")) return text;
  const std::string date =
      fmt::format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2), text.substr(6, 2));
  const std::size_t clock = text.size() > 8 && text.find_first_of("t _-", 8) == 8 ? 9 : 8;
  if (shape.compare(clock, 6, "999999") == 0)
    return fmt::format("{} {}{}", date, with_colons(text.substr(clock, 6)), text.substr(clock + 6));
  return text.size() == 8 || clock == 9 ? date + text.substr(8) : text;
}

/// 10h58, 10h58m00s or 10 h 58 min 00 s.
void replace_letters_in_clock(std::string& text) {
  for (const auto& [from, to] : {Spelling{" h ", "h"}, {"h ", "h"}, {"min", "m"}, {"mn", "m"}}) {
    const std::size_t at = text.find(from);
    if (at != none && at > 0 && (is_digit(text[at - 1]) || text[at - 1] == ' '))
      text.replace(at, from.size(), to);
  }
  const std::size_t hours = shape_of(text).find("9h9");
  if (hours == none) return;
  std::string rest = text.substr(hours + 2);
  std::erase_if(rest, [](char sign) { return sign == ' ' || sign == 's'; });
  std::ranges::replace(rest, 'm', ':');
  if (rest.find(':') == none) rest += ':';
  text = fmt::format("{}:{}", text.substr(0, hours + 1), rest);
}

bool is_dotted_clock(std::string_view text) {
  const std::string shape = shape_of(text.substr(0, text.find_first_of(".,", 6)));
  return shape == "99.99.99" || shape == "9.99.99";
}

/// A clock with points in it follows a date, or stands alone.
void replace_points_in_clock(std::string& text, bool clock_alone) {
  const std::size_t gap = text.find_last_of(" t_");
  if (gap == none ? !clock_alone : std::count_if(text.begin(), text.end(), is_digit) < 7) return;
  const std::size_t start = gap + 1;
  const std::string shape = shape_of(text.substr(start));
  if (is_dotted_clock(shape) || shape == "99.99" || shape == "9.99") {
    const std::size_t first = text.find('.', start);
    text[first] = ':';
    if (first + 3 < text.size()) text[first + 3] = ':';
  } else if (gap == none && shape.size() <= 6 && shape.find_first_not_of('9') == none) {
    text = with_colons(std::string(6 - text.size(), '0') + text);
  }
}

/// Cementing units write 12:15:2023:12:38:44.
void replace_colons_in_date(std::string& text) {
  if (std::ranges::count(text, ':') < 4) return;
  const std::string shape = shape_of(text);
  if (!shape.starts_with("99:99:9999") && !shape.starts_with("9999:99:99")) return;
  std::replace(text.begin(), text.begin() + 10, ':', '/');
  if (text.size() > 10) text[10] = ' ';
}

/// Also moves the year of "Tue Mar 4 10:58:00 2025" to its date.
void remove_weekday(std::string& text) {
  constexpr std::array days{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
  if (std::ranges::none_of(days, [&text](const char* day) { return text.starts_with(day); }))
    return;
  text.erase(0, text.find(' ') + 1);
  const std::size_t colon = text.find(':');
  if (colon == none || !shape_of(text).ends_with(" 9999")) return;
  const std::string year = text.substr(text.size() - 4) + ' ';
  text.resize(text.size() - year.size());
  text.insert(text.rfind(' ', colon) + 1, year);
}

}  // namespace

std::string plain_stamp(std::string_view cell, bool clock_alone) {
  std::string text = lower_case(cell.substr(0, 100));
  replace_colons_in_date(text);
  const bool usual = text.find_first_not_of("0123456789:-/., tz+") == none;
  if (usual && text.find(':') != none && shape_of(text).find("99999999") == none) return text;
  std::string_view half;
  for (const auto& [word, plain] : halves_of_day) {
    if (text.find(word) == none) continue;
    half = plain;
    replace_all(text, word, " ");
  }
  for (const auto& [from, to] : field_marks) replace_all(text, from, to);
  text = without_basic_form(std::string(trimmed(text)));
  remove_weekday(text);
  if (text.find(':') == none) replace_letters_in_clock(text);
  if (text.find(':') == none) replace_points_in_clock(text, clock_alone);
  if (text.ends_with(':')) text += "00";
  return half.empty() ? text : fmt::format("{} {}", text, half);
}

bool is_clock_pattern(std::string_view unit) {
  const std::string pattern = lower_case(unit);
  if (pattern == "hhmmss" || pattern.ends_with("h.mm") || pattern.ends_with("mm.ss")) return true;
  return pattern.find(':') != none && pattern.size() >= 3 &&
         pattern.find_first_not_of("dmyhsin:-./ ") == none;
}

bool are_dotted_clocks(std::span<const std::string_view> cells) {
  return std::ranges::all_of(cells.first(std::min<std::size_t>(cells.size(), 2)), is_dotted_clock);
}

bool is_worded_stamp(std::string_view cell) {
  if (cell.size() > 60 || shape_of(cell).find("9:99") == none) return false;
  const std::string text = plain_stamp(cell, false);
  const std::size_t gap = text.find(' ');
  return gap + 1 < text.size() && is_digit(text[gap + 1]) && month_named(text) > 0;
}

int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> starts{
      "jan ene gen",  "feb fev",        "mar mrz maa", "apr avr abr", "may mai maj mag mei",
      "jun juin giu", "jul juil lug",   "aug aou ago", "sep set",     "oct okt ott out",
      "nov",          "dec dez dic des"};
  const std::string name = lower_case(word);
  for (std::size_t month = 0; month < starts.size(); ++month) {
    for (const std::string_view start : split(starts.at(month), ' ')) {
      if (name.starts_with(start)) return static_cast<int>(month + 1);
    }
  }
  return -1;
}

}  // namespace groutflow
