#pragma once

#include <string_view>

#include "io/map/aperture_map.hpp"

// The lines of a map that is text, in any encoding and with any separator.
namespace groutflow::maps {

/// Calls `use` with each line that is neither empty nor a comment, trimmed, and with its number. It
/// returns false to stop.
void for_lines(const MapFile& file, const std::function<bool(std::string_view, std::size_t)>& use);

/// The texts between a line's separators, without quotes and with points for decimal marks.
std::vector<std::string> cells_of(std::string line);

/// Zero for a missing value, and nothing for any other text.
std::optional<double> number_in(std::string_view cell);

/// The same, but other text is refused.
double required_number(const MapFile& file, std::size_t line, std::string_view cell);

}  // namespace groutflow::maps
