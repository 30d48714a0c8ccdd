#pragma once

#include <optional>

#include "io/table/layout.hpp"

// The groups of an AGS 3 or AGS 4 file. Functions here throw InputError.
namespace groutflow {

struct AgsGroup {
  TableLayout layout;  ///< its headings lack the leading * or ? of AGS 3
  TableCells cells;    ///< every column

  [[nodiscard]] std::optional<std::size_t> column(std::string_view heading) const;
};

bool is_ags(std::string_view text);

/// Only that group's lines are read, so a fault in another does no harm. AGS 3 lets a wide group
/// stand in parts, and with a `heading` only the part that has it is read.
std::optional<AgsGroup> read_ags_group(const std::shared_ptr<const Source>& source,
                                       std::string_view name, std::string_view heading = "");

}  // namespace groutflow
