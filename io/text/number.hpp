#pragma once

#include <string>
#include <string_view>

namespace groutflow {

/// Replaces the typographic spaces, minus signs and full-width letters of pasted text with plain
/// ones.
std::string plain_signs(std::string_view text);

struct LeadingNumber {
  double value = 0;
  std::string_view rest;  ///< trimmed
};

/// Reads the finite number that `text` starts with, whatever the locale. A decimal comma is taken
/// unless it could separate thousands. Throws ValueError for anything that could be misread.
LeadingNumber read_number(std::string_view text);

/// Whether `text` starts with a number such as 37,5.
bool has_decimal_comma(std::string_view text);

/// Whether it starts with one such as 1.500, which beside decimal commas may mean 1500.
bool may_group_thousands(std::string_view text, char mark = '.');

}  // namespace groutflow
