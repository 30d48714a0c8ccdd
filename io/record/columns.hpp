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
  /// The file's format defines its volumes as those of each interval.
  bool volume_by_interval = false;
  std::optional<double> stated_take{};
  /// The elapsed times of this stage go on from those of another.
  bool continues_clock = false;
};

/// Chooses the columns but reads no cells, so `column` in the result still indexes the whole table.
/// Throws InputError if the time or every measure is missing, or if two columns could be the same
/// thing. Warns of a column that is left out but could change the answer.
RecordCells record_in(const TableLayout& table, const RecordFormat& format, bool needs_time,
                      std::vector<std::string>& warnings);

/// Whether a table has columns for the time and for something that was measured.
bool is_record(const TableLayout& table, const RecordFormat& format);

/// Whether a heading names the stage that the user chose, as "Line 2 flow" names 2 and "line 2".
bool names_stage(const Heading& heading, std::string_view stage);

bool leaves_out(const RecordFormat& format, Role role);

/// How a user names the column for a role.
std::string column_option(Role role);

}  // namespace groutflow
