#pragma once

#include <string>
#include <string_view>

// A workbook holds a date or a time as a number of days. Only the cell's format shows that it is
// one.
namespace groutflow::xlsx {

enum class CellFormat { number, date_or_clock, duration };

/// For a format that the workbook does not define itself: ECMA-376, part 1, 18.8.30.
CellFormat built_in_format(unsigned id);

/// For a code such as dd/mm/yyyy or [h]:mm.
CellFormat format_of_code(std::string_view code);

/// Writes a cell's days as 2025-03-04, 2025-03-04 10:58:00.250 or 10:58:00. Returns nothing for a
/// number that can be none of those. Days count from 1904 in some workbooks, and else from 1900.
std::string stamp_text(double days, CellFormat format, bool from_1904);

}  // namespace groutflow::xlsx
