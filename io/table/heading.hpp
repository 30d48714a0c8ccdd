#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/table/column_units.hpp"

// The names and units over a table's columns, as rigs and people write them.
namespace groutflow {

struct Heading {
  std::string text;                ///< as it stands
  std::vector<std::string> words;  ///< of its name, in lower case
  std::string unit;                ///< empty if it has none
  /// Words that looked like its unit until a row of units gave that, such as "abs" in "P (abs)".
  std::vector<std::string> asides{};

  /// Whether its name holds one of these words, which have spaces between them. Chinese, Japanese
  /// and Korean words are found within longer ones too.
  [[nodiscard]] bool says(std::string_view any) const;
  /// Whether its name holds no other words than these.
  [[nodiscard]] bool says_only(std::string_view all) const;
  /// Whether a user who writes `name` means this column.
  [[nodiscard]] bool answers_to(std::string_view name) const;
  /// Whether the column has no name, and goes by its number.
  [[nodiscard]] bool is_number() const { return words.empty() && unit.empty() && !text.empty(); }
  /// Such as "x10".
  [[nodiscard]] bool holds_factor() const;
  [[nodiscard]] bool measures(const Kind& kind) const;
};

/// A column as a reader took it, to show to the user.
struct ReadColumn {
  std::string what;
  std::string heading;
  std::string unit;

  bool operator==(const ReadColumn&) const = default;
};
using ReadColumns = std::vector<ReadColumn>;

/// In lower case. Splits at signs and where a capital follows a small letter. Other scripts stay
/// whole.
std::vector<std::string> words_of(std::string_view name);

/// "Flow rate [L/min]", "Flow (L/min)", "Flow, L/min", "flow_l_min" or "Flow in L/min".
Heading read_heading(std::string_view text);

}  // namespace groutflow
