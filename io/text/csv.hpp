#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/errors.hpp"

namespace groutflow {

struct CsvRow {
  std::size_t offset = 0;          ///< in the source
  std::vector<std::string> cells;  ///< trimmed, with no empty ones at the end
};

/// The rows from `offset` on that hold anything and are no comments. Throws InputError for an
/// unclosed quote.
std::vector<CsvRow> read_csv(const std::shared_ptr<const Source>& source, std::size_t offset,
                             char separator);

/// Text as one cell on one line, which a spreadsheet will not take for a formula.
std::string csv_text(std::string_view text);

/// With every digit. Empty for NaN.
std::string csv_number(double value);

}  // namespace groutflow
