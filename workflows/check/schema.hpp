#pragma once

#include <array>
#include <string>
#include <string_view>

namespace groutflow {

inline constexpr std::array schema_names{"case", "study", "observations", "site"};

/// The JSON Schema (draft 7) of the kind of file that one of those names. It checks keys, choices,
/// the ranges of plain numbers and that a quantity has a unit. Only the program checks the rest.
std::string json_schema(std::string_view file_kind);

}  // namespace groutflow
