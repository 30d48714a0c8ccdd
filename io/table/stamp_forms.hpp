#pragma once

#include <span>
#include <string>
#include <string_view>

// The ways in which rigs and loggers round the world spell a date or a clock time.
namespace groutflow {

/// The cell with colons in its clock, and without words for its fields or its weekday: "2025-3-4
/// 3:04:05 pm" for "2025年3月4日 下午3时04分05秒". With `clock_alone`, a cell such as 10.58.00 or
/// 105800 is a clock time, and not a date or a number.
std::string plain_stamp(std::string_view cell, bool clock_alone);

/// Whether a unit such as hh:mm, hh.mm.ss or hhmmss is the pattern of a clock.
bool is_clock_pattern(std::string_view unit);

/// Whether the cells are clock times such as 10.58.00. A log of one row a day could hold the same
/// digits as dates, so this is asked only of a column that is not named for the date.
bool are_dotted_clocks(std::span<const std::string_view> cells);

/// Whether a cell is a date and a time that start with a word, as "Mar 4 2025 10:58" does.
bool is_worded_stamp(std::string_view cell);

/// From 1, by its name or the start of it in a European language. -1 if it is no month.
int month_named(std::string_view word);

}  // namespace groutflow
