#include "io/record/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/record/column_words.hpp"
#include "io/table/stamp_forms.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/display.hpp"

namespace groutflow {
namespace {

const std::vector<std::string_view>& time_cells(const RecordCells& record) {
  return record.cells.columns[record.column[Role::time].value_or(0)];
}

StampTimes stamp_times(const RecordCells& record, const RecordFormat& format) {
  const Heading& heading = record.heading[Role::time];
  StampColumns stamps{time_cells(record),
                      {},
                      heading.text,
                      heading.unit,
                      format.date_order,
                      [&record](std::size_t row) { return record.cells.where(row); },
                      heading.says(column_words::date) && !heading.says(column_words::time)};
  if (const auto dates = record.column[Role::date]) stamps.dates = record.cells.columns[*dates];
  return read_stamps(stamps);
}

/// A column in milliseconds holds the fractions of the times, unless it is a count of its own or
/// the times have their fractions already.
void add_milliseconds(std::vector<double>& seconds, const std::vector<double>& milliseconds) {
  const auto has_fraction = [](double time) { return std::abs(time - std::round(time)) > 1e-4; };
  if (milliseconds.empty() || std::ranges::any_of(seconds, has_fraction) ||
      std::ranges::any_of(milliseconds, [](double one) { return one < 0 || one >= 1000; }))
    return;
  for (std::size_t row = 0; row < seconds.size(); ++row)
    seconds[row] += std::isnan(milliseconds[row]) ? 0 : milliseconds[row] / 1000;
}

void order_rows(RecordCells& record, Readings& readings) {
  const std::vector<double>& time = readings[Role::time];
  const auto broken = std::ranges::find_if(time, [](double one) { return std::isnan(one); });
  const auto fall = std::min(broken, std::is_sorted_until(time.begin(), time.end()));
  if (fall == time.end()) return;
  if (broken == time.end() && std::is_sorted(time.rbegin(), time.rend())) {
    for (std::vector<double>& column : readings.values) std::ranges::reverse(column);
    for (std::vector<std::string_view>& column : record.cells.columns) std::ranges::reverse(column);
    std::ranges::reverse(record.cells.offsets);
    return;
  }
  throw InputError(
      record.cells.where(static_cast<std::size_t>(fall - time.begin())),
      record.heading[Role::time].text,
      fall == broken
          ? "this is not a time"
          : fmt::format("the time falls by {} here", display::duration(*(fall - 1) - *fall)),
      "Mend the row, and give AM and PM, or the elapsed time where the clock was changed. If "
      "another stage starts here, name the column that says so with --column stage=NAME.");
}

/// If the logger samples faster than its clock ticks, many rows share a time. This spaces such rows
/// evenly up to the next tick, and returns whether it did so.
bool spread_repeated_times(std::vector<double>& time) {
  std::size_t repeats = 0;
  for (std::size_t i = 2; i < time.size(); ++i) repeats += time[i] == time[i - 2] ? 1U : 0U;
  if (4 * repeats < time.size()) return false;
  double spacing = 0;
  for (auto first = time.begin(); first != time.end();) {
    const auto next = std::upper_bound(first, time.end(), *first);
    const auto count = static_cast<double>(next - first);
    const double start = *first;
    // A spacing of ten times the previous one or more is a gap in the log, so the previous is kept.
    if (next != time.end() && (spacing == 0 || (*next - start) / count < 10 * spacing))
      spacing = (*next - start) / count;
    for (double k = 0; first != next; ++first) *first = start + spacing * k++;
  }
  return true;
}

}  // namespace

bool has_stamps(const RecordCells& record) {
  const Heading& heading = record.heading[Role::time];
  const std::vector<std::string_view>& cells = time_cells(record);
  return (heading.says("date") && !heading.measures(kinds::time)) ||
         is_clock_pattern(heading.unit) || are_dotted_clocks(cells) ||
         std::any_of(cells.begin(), cells.begin() + std::min<std::ptrdiff_t>(std::ssize(cells), 2),
                     is_stamp);
}

void settle_times(RecordCells& record, const RecordFormat& format, Readings& readings,
                  std::vector<std::string>& warnings) {
  std::vector<double>& time = readings[Role::time];
  bool from_first_row = record.continues_clock;
  if (time.empty()) {
    StampTimes stamps = stamp_times(record, format);
    time = std::move(stamps.seconds);
    // Elapsed times can look like clock times. Undated times count as elapsed if the heading says
    // so, or if the first is at most one logging interval after zero.
    const bool stopwatch = record.heading[Role::time].says("elapsed duration") ||
                           (time[0] >= 0 && 2 * time[0] <= time[1]);
    from_first_row = stamps.dated || !stopwatch || (from_first_row && 2 * time[0] > time[1]);
  }
  add_milliseconds(time, readings[Role::milliseconds]);
  order_rows(record, readings);
  const double origin = from_first_row ? time.front() : 0;
  for (double& one : time) one -= origin;
  if (spread_repeated_times(time))
    warnings.push_back(fmt::format("{}: rows that share a time are spread evenly up to the next.",
                                   printable(record.cells.source->name, 4096)));
}

}  // namespace groutflow
