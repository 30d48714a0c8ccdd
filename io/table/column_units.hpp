#pragma once

#include <optional>
#include <string_view>

#include "io/text/quantity.hpp"

// The units over a table's columns, as rigs and loggers spell them.
namespace groutflow {

/// Nothing unless the text is a unit that a table of measurements may use.
std::optional<Dimension> column_dimension(std::string_view unit);

/// Whether the text is such a unit, or a clock's pattern such as hh:mm.
bool is_column_unit(std::string_view text);

/// Whether a unit such as bara, psia or kPa(abs) marks a pressure as absolute.
bool is_absolute_unit(std::string_view unit);
/// Whether a unit such as barg or kPa(g) marks it as a gauge's.
bool is_gauge_unit(std::string_view unit);

/// Returns the factor from a column's unit to SI. Throws ValueError if the unit is missing, is of
/// another kind, or is implausibly large or small, which usually means a wrong letter case (ML for
/// mL). It does not tell an absolute pressure from a gauge's.
double column_factor(std::string_view unit, const Kind& kind);

}  // namespace groutflow
