#include "io/table/heading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "io/errors.hpp"
#include "io/text/csv.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::size_t longest_heading = 200;

/// The range of plausible units for one kind of quantity, as their factors to SI.
struct Scale {
  const Kind* kind;
  double least;
  double greatest;
};

constexpr std::array<Scale, 6> scales{{{&kinds::time, 1e-3, 86400},
                                       {&kinds::pressure, 1, 1e6},
                                       {&kinds::rate, 1e-10, 1},
                                       {&kinds::volume, 1e-6, 1},
                                       {&kinds::length, 1e-6, 1},
                                       {&kinds::speed, 1e-10, 1}}};

/// Russian, Chinese and Japanese symbols, the longer first.
constexpr auto local_units =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"мин", "min"},
                                                                  {"сек", "s"},
                                                                  {"бар", "bar"},
                                                                  {"МПа", "MPa"},
                                                                  {"кПа", "kPa"},
                                                                  {"л", "L"},
                                                                  {"с", "s"},
                                                                  {"ч", "h"},
                                                                  {"分钟", "min"},
                                                                  {"分", "min"},
                                                                  {"秒", "s"},
                                                                  {"升", "L"}});

Unit column_unit(std::string_view text) {
  std::string plain(unbracketed(text));
  const std::string lower = lower_case(plain);
  // No gauge reads in millipascals or megabars, and a gauge's kilograms are those of force.
  if (lower == "mpa") plain = "MPa";
  if (lower == "mbar") plain = lower;
  if (lower.starts_with("kg/cm") || lower.starts_with("kgf/cm"))
    plain = "kgf" + lower.substr(lower.find('/'));
  if (lower == "bar(g)" || lower == "bar g") plain = "bar";
  if (lower == "bara" || lower == "psia" || lower.ends_with("abs"))
    throw ValueError("this is an absolute pressure", "Take the atmosphere's off the column.");
  for (const auto& [local, symbol] : local_units) replace_all(plain, local, symbol);
  if (lower == "mn" || lower == "dk") plain = "min";
  replace_all(plain, "_per_", "/");
  replace_all(plain, "_", "/");
  return read_unit(plain);
}

std::optional<Dimension> dimension_of(std::string_view text) {
  try {
    const Dimension dimension = column_unit(text).dimension;
    const auto fits = [&](const Scale& scale) {
      return same_dimension(dimension, scale.kind->dimension);
    };
    if (std::any_of(scales.begin(), scales.end(), fits)) return dimension;
  } catch (const ValueError&) {
  }
  return std::nullopt;
}

/// Splits at signs and where a capital follows a small letter. Other scripts stay whole.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char before = ' ';
  const auto letter = [](char one) { return is_letter(one) || (one & 0x80) != 0; };
  for (const char one : name) {
    const bool starts = letter(one)
                            ? !letter(before) || (is_letter(one) && one <= 'Z' && before >= 'a')
                            : is_digit(one) && !is_digit(before);
    if (starts) words.emplace_back();
    if (letter(one) || is_digit(one)) words.back() += one;
    before = one;
  }
  for (std::string& word : words) word = lower_case(word);
  return words;
}

/// The outermost bracketed parts, as their first and last positions.
std::vector<std::pair<std::size_t, std::size_t>> brackets_in(std::string_view text) {
  std::vector<std::pair<std::size_t, std::size_t>> parts;
  std::size_t opening = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] == '[' || text[i] == '(') && depth++ == 0) opening = i;
    if ((text[i] == ']' || text[i] == ')') && depth > 0 && --depth == 0)
      parts.emplace_back(opening, i);
  }
  return parts;
}

bool among(std::string_view word, std::string_view words) {
  const std::vector<std::string_view> list = split(words, ' ');
  return std::find(list.begin(), list.end(), word) != list.end();
}

}  // namespace

bool Heading::says(std::string_view any) const {
  return std::any_of(words.begin(), words.end(), [any](auto& word) { return among(word, any); });
}

bool Heading::says_only(std::string_view all) const {
  return std::all_of(words.begin(), words.end(), [all](auto& word) { return among(word, all); });
}

bool Heading::answers_to(std::string_view name) const {
  const std::string plain = plain_signs(name);
  if (lower_case(trimmed(plain)) == lower_case(text)) return true;
  const auto joined = [](const std::vector<std::string>& parts) {
    return std::accumulate(parts.begin(), parts.end(), std::string());
  };
  return !words.empty() && joined(words_of(plain)) == joined(words);
}

bool Heading::measures(const Kind& kind) const {
  const std::optional<Dimension> dimension = dimension_of(unit);
  return dimension && same_dimension(*dimension, kind.dimension);
}

Heading read_heading(std::string_view text) {
  const std::string plain(trimmed(printable(plain_signs(text), longest_heading)));
  const auto heading = [&plain](std::size_t from, std::size_t to, std::string_view unit) {
    return Heading{plain, words_of(plain.substr(0, from) + ' ' + plain.substr(to)),
                   std::string(unbracketed(unit))};
  };
  const auto inside = [&](std::pair<std::size_t, std::size_t> part) {
    return heading(part.first, part.second + 1,
                   std::string_view(plain).substr(part.first, part.second + 1 - part.first));
  };
  const auto brackets = brackets_in(plain);
  const auto holds_unit = [&](auto part) { return is_column_unit(inside(part).unit); };
  if (const auto last = std::find_if(brackets.rbegin(), brackets.rend(), holds_unit);
      last != brackets.rend())
    return inside(*last);
  if (plain.size() > 1 && is_column_unit(plain) && lower_case(plain) != "day")
    return heading(0, plain.size(), plain);
  for (std::size_t at = plain.find_first_of(" _,/", 1); at != std::string::npos;
       at = plain.find_first_of(" _,/", at + 1)) {
    std::string_view unit = trimmed(std::string_view(plain).substr(at + 1));
    if (lower_case(unit).starts_with("in ")) unit.remove_prefix(3);
    if (is_column_unit(unit)) return heading(at, plain.size(), unit);
  }
  return brackets.empty() ? heading(plain.size(), plain.size(), "") : inside(brackets.back());
}

bool is_column_unit(std::string_view text) {
  const std::string lower = lower_case(unbracketed(text));
  const bool clock = lower.find(':') != std::string::npos && lower.size() >= 3 &&
                     lower.find_first_not_of("dmyhsin:-./ ") == std::string::npos;
  return clock || dimension_of(text);
}

double column_factor(std::string_view unit, const Kind& kind) {
  const std::string usual = fmt::format("Use a unit such as {}.", kind.units);
  if (unit.empty()) throw ValueError("the column has no unit", usual);
  Unit found;
  try {
    found = column_unit(unit);
  } catch (const ValueError& error) {
    throw ValueError(error.what(), std::string(trimmed(fmt::format("{} {}", error.remedy, usual))));
  }
  if (!same_dimension(found.dimension, kind.dimension))
    throw ValueError(fmt::format("\"{}\" is not a unit of {}", printable(unit), kind.name), usual);
  for (const Scale& scale : scales) {
    if (scale.kind->dimension == kind.dimension &&
        (found.factor < scale.least * 0.999 || found.factor > scale.greatest * 1.001)) {
      throw ValueError(
          fmt::format("the unit \"{}\" is ambiguous: as it is spelt, no instrument reads in it",
                      printable(unit)),
          usual);
    }
  }
  return found.factor;
}

}  // namespace groutflow
