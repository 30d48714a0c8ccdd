#pragma once

#include "io/table/layout.hpp"

// A table may hold several holes, stages or samples, which some of its columns name.
namespace groutflow {

struct RowGroup {
  std::string name;                 ///< such as "P1/2", from the columns in which groups differ
  std::vector<std::string> labels;  ///< one for each naming column
  std::vector<std::size_t> rows;
};

/// Groups the rows by their cells in the `naming` columns, where an empty cell is as the one above.
/// A column that merely counts the rows is passed over.
std::vector<RowGroup> group_rows(const TableCells& cells, std::vector<std::size_t> naming);

/// The groups that a user means by a name such as P1, P1/2 or "P1 2". All, for an empty name.
std::vector<RowGroup> groups_named(const std::vector<RowGroup>& groups, std::string_view name);

/// Their names, for a message.
std::string listing(const std::vector<RowGroup>& groups);

/// The result points into `cells`.
TableCells rows_in(const TableCells& cells, const std::vector<std::size_t>& rows);

}  // namespace groutflow
