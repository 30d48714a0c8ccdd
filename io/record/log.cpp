#include "io/record/log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/record/columns.hpp"
#include "io/record/diggs_stage.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::array<std::pair<Role, const Kind*>, 4> measures{
    {{Role::pressure, &kinds::pressure},
     {Role::effective_pressure, &kinds::pressure},
     {Role::rate, &kinds::rate},
     {Role::volume, &kinds::volume}}};

RecordCells table_cells(const std::shared_ptr<const Source>& source, const RecordFormat& format,
                        std::vector<std::string>& warnings) {
  const TableLayout layout =
      find_table(source, [&format](const TableLayout& table) { return is_record(table, format); });
  RecordCells record = record_in(layout, format, true);
  std::vector<std::size_t> columns;
  for (std::optional<std::size_t>& column : record.column.values) {
    if (column) columns.push_back(*std::exchange(column, columns.size()));
  }
  record.cells = read_cells(layout, columns, warnings);
  return record;
}

bool has_stamps(const RecordCells& record) {
  const Heading& heading = record.heading[Role::time];
  const std::vector<std::string_view>& cells =
      record.cells.columns[record.column[Role::time].value_or(0)];
  return (heading.says("date") && !heading.measures(kinds::time)) ||
         std::any_of(cells.begin(), cells.begin() + std::min<std::ptrdiff_t>(std::ssize(cells), 2),
                     is_stamp);
}

std::vector<double> stamp_times(const RecordCells& record, const RecordFormat& format) {
  const Heading& heading = record.heading[Role::time];
  StampColumns stamps{record.cells.columns[record.column[Role::time].value_or(0)],
                      {},
                      heading.text,
                      heading.unit,
                      format.date_order,
                      [&record](std::size_t row) { return record.cells.where(row); }};
  if (const auto dates = record.column[Role::date]) stamps.dates = record.cells.columns[*dates];
  StampTimes times = read_stamps(stamps);
  std::vector<double>& seconds = times.seconds;
  // Elapsed times can look like clock times. Undated times count as elapsed if the heading says so,
  // or if the first is at most one logging interval after zero.
  const bool stopwatch = heading.says("elapsed duration") ||
                         (!times.dated && seconds[0] >= 0 && 2 * seconds[0] <= seconds[1]);
  const double origin = stopwatch && !times.dated ? 0 : std::min(seconds.front(), seconds.back());
  for (double& time : seconds) time -= origin;
  return std::move(seconds);
}

/// Puts the rows in the order of time, if the newest came first, and refuses any other disorder.
/// Returns whether it reversed them.
bool order_rows(Record& rows, const RecordCells& record) {
  const std::vector<double>& time = rows.time;
  const auto broken =
      std::find_if(time.begin(), time.end(), [](double one) { return std::isnan(one); });
  const auto fall = std::min(broken, std::is_sorted_until(time.begin(), time.end()));
  if (fall == time.end()) return false;
  if (broken == time.end() && std::is_sorted(time.rbegin(), time.rend())) {
    for (std::vector<double>* column : {&rows.time, &rows.pressure, &rows.rate, &rows.volume})
      std::reverse(column->begin(), column->end());
    return true;
  }
  throw InputError(
      record.cells.where(static_cast<std::size_t>(fall - time.begin())),
      record.heading[Role::time].text,
      fall == broken
          ? "this is not a time"
          : fmt::format("the time falls by {} here", display::duration(*(fall - 1) - *fall)),
      "Mend the row. Keep one stage in a file, and give AM and PM, or the elapsed time where the "
      "clock was changed.");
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

void note_missing(RecordLog& log, Role role, std::vector<double>& values,
                  const RecordCells& record) {
  const auto missing = [](double value) { return std::isnan(value); };
  const auto count = std::count_if(values.begin(), values.end(), missing);
  if (count == 0) return;
  const auto first = std::find_if(values.begin(), values.end(), missing) - values.begin();
  log.warnings.push_back(
      fmt::format("{}:{}: \"{}\" has no value in {} of {} rows, of which this is the first.",
                  log.name, record.cells.where(static_cast<std::size_t>(first)).line(),
                  log.headings[role], count, values.size()));
  if (count == std::ssize(values)) values.clear();
}

/// A cell with no value leaves the mix as it was.
std::vector<LoggedMix> logged_mixes(const RecordCells& record, const std::vector<double>& times,
                                    bool reversed) {
  const std::optional<std::size_t> column = record.column[Role::mix];
  std::vector<LoggedMix> mixes;
  for (std::size_t i = 0; column && i < times.size(); ++i) {
    const std::size_t row = reversed ? times.size() - 1 - i : i;
    const std::string_view cell = trimmed(record.cells.columns[*column][row]);
    if (is_missing(cell) || (!mixes.empty() && mixes.back().name == cell)) continue;
    mixes.push_back({times[i], std::string(cell), record.cells.where(row)});
  }
  return mixes;
}

RecordLog log_of(RecordCells record, const RecordFormat& format, RecordLog log) {
  const Location start{record.cells.source, 0};
  if (record.cells.offsets.size() < 2)
    throw InputError(start, "", "the record has fewer than two rows", "Export the whole stage.");
  std::vector<NumberColumn> columns;
  std::vector<Role> roles;
  const auto add = [&](Role role, const Kind* kind) {
    const std::string_view name = role_names.at(static_cast<std::size_t>(role));
    columns.push_back(
        {record.column[role].value_or(0), record.heading[role], kind,
         fmt::format("Write it in the header, or give --unit {0}=UNIT or record.units.{0}.",
                     role == Role::effective_pressure ? "pressure" : name),
         record.header});
    roles.push_back(role);
  };
  for (std::size_t role = 0; role < role_names.size(); ++role) {
    const std::string& unit = format.units.values.at(role);
    if (!unit.empty()) record.heading.values.at(role).unit = unit;
    log.headings.values.at(role) = record.heading.values.at(role).text;
  }
  log.unread = record.unread;
  const bool stamps = has_stamps(record);
  if (!stamps) add(Role::time, &kinds::time);
  for (const auto& [role, kind] : measures) {
    if (record.column[role]) add(role, kind);
  }
  std::vector<std::vector<double>> numbers =
      read_numbers(record.cells, columns,
                   {record.separator, record.decimal_mark,
                    "Say which is the decimal mark, with --decimal-mark point or comma, or "
                    "record.decimal_mark."});
  Record& rows = log.rows;
  if (stamps) rows.time = stamp_times(record, format);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (roles[i] != Role::time) note_missing(log, roles[i], numbers[i], record);
    const std::array targets{&rows.time,     &rows.time, &rows.pressure,
                             &rows.pressure, &rows.rate, &rows.volume};
    *targets.at(static_cast<std::size_t>(roles[i])) = std::move(numbers[i]);
  }
  log.effective = record.column[Role::effective_pressure].has_value();
  const bool reversed = order_rows(rows, record);
  if (rows.time.front() == rows.time.back() ||
      (rows.pressure.empty() && rows.rate.empty() && rows.volume.empty())) {
    throw InputError(record.cells.where(0), "",
                     "the record's time stands still, or it has no values",
                     "Check its columns, and name the right ones with --column.");
  }
  if (spread_repeated_times(rows.time))
    log.warnings.push_back(
        fmt::format("{}: rows that share a time are spread evenly up to the next.", log.name));
  log.mixes = logged_mixes(record, rows.time, reversed);
  return log;
}

}  // namespace

RecordLog read_log(const std::shared_ptr<const Source>& source, const RecordFormat& format) {
  RecordLog log;
  log.name = printable(source->name, 4096);
  if (!is_xml(source->text)) {
    RecordCells cells = table_cells(source, format, log.warnings);
    return log_of(std::move(cells), format, std::move(log));
  }
  const XmlNode document = parse_xml(source);
  const XmlNode& series = diggs::grouting_series(document, format.stage);
  log = log_of(diggs::series_cells(series, format), format, std::move(log));
  diggs::check_take(series, log);
  return log;
}

}  // namespace groutflow
