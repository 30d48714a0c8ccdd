#include "io/text/number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "io/errors.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// The length of the sign, digits, marks and exponent at the start of `text`.
std::size_t number_length(std::string_view text) {
  const auto skip = [text](std::size_t from, std::string_view letters) {
    return std::min(text.find_first_not_of(letters, from), text.size());
  };
  const auto after_sign = [text](std::size_t at) {
    return at < text.size() && (text[at] == '+' || text[at] == '-') ? at + 1 : at;
  };
  const std::size_t end = skip(after_sign(0), "0123456789.,");
  if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  const std::size_t digits = after_sign(end + 1);
  return digits < text.size() && is_digit(text[digits]) ? skip(digits, "0123456789") : end;
}

void refuse_thousands(std::string_view number) {
  if (!may_group_thousands(number, ',')) return;
  const std::size_t comma = number.find(',');
  const std::string_view whole = number.substr(0, comma);
  const std::string_view part = number.substr(comma + 1);
  throw ValueError(
      fmt::format("the comma in \"{}\" is ambiguous: it may mark decimals or thousands", number),
      fmt::format("Write {0}.{1} or {0}{1}.", whole, part));
}

}  // namespace

std::string plain_signs(std::string_view text) {
  std::string plain(text);
  std::ranges::replace(plain, '\t', ' ');
  if (std::ranges::none_of(plain, [](unsigned char byte) { return byte >= 0x80; })) return plain;
  for (const std::string_view space : {"\u00A0", "\u202F", "\u2009", "\u3000"}) {
    replace_all(plain, space, " ");
  }
  for (const std::string_view minus : {"\u2212", "\u2013"}) replace_all(plain, minus, "-");
  // Chinese and Japanese keyboards give full-width forms of the Latin signs.
  for (char sign = '!'; sign <= '~' && plain.find('\xEF') != std::string::npos; ++sign) {
    const int offset = sign - ' ';
    const std::array wide{'\xEF', static_cast<char>(0xBC + offset / 64),
                          static_cast<char>(0x80 + offset % 64)};
    replace_all(plain, {wide.data(), wide.size()}, {&sign, 1});
  }
  return plain;
}

bool has_decimal_comma(std::string_view text) {
  return text.substr(0, number_length(text)).find(',') != std::string_view::npos;
}

bool may_group_thousands(std::string_view text, char mark) {
  const std::string_view number = text.substr(0, number_length(text));
  const std::size_t at = number.find(mark);
  const std::size_t first = number.find_first_of("0123456789");
  return at != std::string_view::npos && first < at && number[first] != '0' && at - first <= 3 &&
         number.size() - at == 4 && number.find_first_of("eE") == std::string_view::npos;
}

LeadingNumber read_number(std::string_view text) {
  text = trimmed(text);
  const std::size_t length = number_length(text);
  const std::string_view written = text.substr(0, length);
  const std::string_view rest = trimmed(text.substr(length));
  const auto marks = std::count_if(written.begin(), written.end(),
                                   [](char letter) { return letter == '.' || letter == ','; });
  if (std::none_of(written.begin(), written.end(), is_digit)) {
    throw ValueError(fmt::format("\"{}\" does not start with a number", printable(text)),
                     "Write a finite number in digits, such as 1.5 or 2e-3.");
  }
  constexpr std::string_view more_number = "0123456789.,+-:_'";
  if (marks > 1 || (!rest.empty() && more_number.find(rest.front()) != std::string_view::npos)) {
    throw ValueError(fmt::format("\"{}\" is not one number", printable(text)),
                     "Write a single value, with one decimal mark at most and nothing between "
                     "its thousands.");
  }
  refuse_thousands(written);

  std::string digits(written.starts_with('+') ? written.substr(1) : written);
  std::replace(digits.begin(), digits.end(), ',', '.');
  double value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end) {
    throw ValueError(fmt::format("\"{}\" is too large or too small a number", printable(written)),
                     "Check its exponent.");
  }
  return {value + 0.0, rest};  // adding zero turns -0 into 0
}

}  // namespace groutflow
