#pragma once

#include "io/record/log.hpp"
#include "io/table/layout.hpp"

// Which column of a rig's table holds what.
namespace groutflow {

using ColumnChoice = ByRole<std::optional<std::size_t>>;

/// The text of the chosen columns.
struct RecordCells {
  TableCells cells;
  ColumnChoice column;  ///< indices into cells.columns
  ByRole<Heading> heading;
  std::string unread;  ///< the other columns' headings
  Location header;
  char separator = ',';
  std::optional<char> decimal_mark;
};

/// Chooses the columns but reads no cells, so `column` in the result still indexes the whole table.
RecordCells record_in(const TableLayout& table, const RecordFormat& format, bool needs_time);

/// Whether a table has columns for the time and for something that was measured.
bool is_record(const TableLayout& table, const RecordFormat& format);

/// The columns to read, with one kind of pressure at most. Throws InputError if the time or every
/// measure is missing, or if two columns could be the same thing.
ColumnChoice choose_columns(const TableLayout& table, const RecordFormat& format, bool needs_time);

}  // namespace groutflow
