#include "io/table/heading.hpp"

#include <algorithm>
#include <numeric>

#include "io/errors.hpp"
#include "io/text/csv.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::size_t longest_heading = 200;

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

bool Heading::says(std::string_view any) const {
  for (const std::string_view one : split(any, ' ')) {
    const bool unspaced = !one.empty() && static_cast<unsigned char>(one.front()) >= 0xE3;
    const auto holds = [&](const std::string& word) {
      return unspaced ? word.find(one) != std::string::npos : word == one;
    };
    if (std::ranges::any_of(words, holds) || std::ranges::any_of(asides, holds)) return true;
  }
  return false;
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

bool Heading::holds_factor() const {
  const auto scaled = [](const std::string& a, const std::string& b) {
    return a == "x" && b.starts_with("10");
  };
  return std::ranges::adjacent_find(words, scaled) != words.end() ||
         std::ranges::adjacent_find(asides, scaled) != asides.end();
}

bool Heading::measures(const Kind& kind) const {
  const std::optional<Dimension> dimension = column_dimension(unit);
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

}  // namespace groutflow
