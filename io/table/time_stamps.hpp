#pragma once

#include <functional>
#include <span>
#include <vector>

#include "io/errors.hpp"

// Clock times and dates, as seconds.
namespace groutflow {

struct StampColumns {
  std::span<const std::string_view> times;  ///< clock times, dates, or both
  std::span<const std::string_view> dates;  ///< empty unless they stand apart
  std::string heading;
  std::string pattern;     ///< such as hh:mm or mm:ss, if it is known
  std::string date_order;  ///< dmy, mdy or ymd, if it is known
  std::function<Location(std::size_t row)> where;
  bool named_date = false;  ///< the heading of `times` names a date, and no time
};

/// Whether a cell is a clock time or a date, and not a plain number.
bool is_stamp(std::string_view cell);

/// Whether `cell` continues the time stamp in the cell `before` it. A space-separated table splits
/// a stamp into a date, a time and perhaps AM or PM.
bool continues_stamp(std::string_view before, std::string_view cell);

struct StampTimes {
  std::vector<double> seconds;  ///< since the first row's midnight
  bool dated = false;
};

/// A clock that falls by more than half a day has passed midnight. Throws InputError for a broken
/// stamp, and where two readings of the stamps give different intervals.
StampTimes read_stamps(const StampColumns& columns);

}  // namespace groutflow
