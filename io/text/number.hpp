#pragma once

#include <string>
#include <string_view>

namespace groutflow {

/// Replaces the typographic spaces and minus signs of pasted text with plain ones.
std::string plain_signs(std::string_view text);

struct LeadingNumber {
  double value = 0;
  std::string_view rest;  ///< trimmed
};

/// Reads the finite number that `text` starts with, whatever the locale. A decimal comma is taken
/// unless it could separate thousands. Throws ValueError for anything that could be misread.
LeadingNumber read_number(std::string_view text);

}  // namespace groutflow
