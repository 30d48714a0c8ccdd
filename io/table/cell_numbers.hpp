#pragma once

#include <optional>
#include <span>
#include <vector>

#include "io/table/layout.hpp"

// The numbers in a table's cells, whatever the marks for decimals and thousands.
namespace groutflow {

/// Whether a cell starts as a number, a date or a time does.
bool is_value(std::string_view cell);

/// Whether a cell is empty or says that it has no value, as NaN, n/a and #N/A do.
bool is_missing(std::string_view cell);

/// Whether a cell is a number, with or without a unit.
bool is_number(std::string_view cell);

enum class Bound { none, below, above };

struct BoundedCell {
  Bound bound = Bound::none;
  std::string_view number;
};

/// Takes apart a cell such as "<0.1" or ">= 100".
BoundedCell without_bound(std::string_view cell);

struct NumberColumn {
  std::size_t index = 0;  ///< among TableCells::columns
  Heading heading;
  const Kind* kind = &kinds::number;
  std::string unit_remedy;  ///< how else the unit may be given
  Location header;
};

struct NumberStyle {
  char separator = ',';
  std::optional<char> decimal_mark;  ///< if the user has said which
  std::string mark_remedy;           ///< how to say so
};

/// Each column in SI, with NaN for what is missing. A number such as 1.250 is read as the other
/// cells show that it must be. Throws InputError where they do not, and for a cell that is no
/// number.
std::vector<std::vector<double>> read_numbers(const TableCells& table,
                                              std::span<const NumberColumn> columns,
                                              const NumberStyle& style);

}  // namespace groutflow
