#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text/quantity.hpp"

// The names and units over a table's columns, as rigs and people write them.
namespace groutflow {

struct Heading {
  std::string text;                ///< as it stands
  std::vector<std::string> words;  ///< of its name, in lower case
  std::string unit;                ///< empty if it has none

  /// Whether its name holds one of these words, which have spaces between them.
  [[nodiscard]] bool says(std::string_view any) const;
  /// Whether its name holds no other words than these.
  [[nodiscard]] bool says_only(std::string_view all) const;
  /// Whether a user who writes `name` means this column.
  [[nodiscard]] bool answers_to(std::string_view name) const;
  [[nodiscard]] bool measures(const Kind& kind) const;
};

/// "Flow rate [L/min]", "Flow (L/min)", "Flow, L/min", "flow_l_min" or "Flow in L/min".
Heading read_heading(std::string_view text);

/// Whether the text is a unit that a field table may use, or a clock's pattern such as hh:mm.
bool is_column_unit(std::string_view text);

/// Returns the factor from a column's unit to SI. Throws ValueError if the unit is missing, is of
/// another kind, or is implausibly large or small, which usually means a wrong letter case (ML for
/// mL).
double column_factor(std::string_view unit, const Kind& kind);

}  // namespace groutflow
