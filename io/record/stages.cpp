#include "io/record/stages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/record/column_words.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/csv.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

namespace words = column_words;

bool names_stages(const Heading& heading) {
  return heading.says(words::stage) && !column_dimension(heading.unit) &&
         heading.says_only(fmt::format("{} {}", words::stage, words::numbering));
}

/// A column headed "Pump" may say only whether the pump ran.
bool is_pump_switch(const Heading& heading, const std::vector<std::string_view>& cells) {
  const auto is_state = [](std::string_view cell) {
    constexpr std::array states{"", "0", "1", "on", "off", "true", "false", "run", "stop"};
    return std::ranges::count(states, lower_case(cell)) > 0;
  };
  return heading.says_only("pump pumpe") && std::ranges::all_of(cells, is_state);
}

/// A stage that the user names may stand in a column whose heading does not say what it holds.
std::optional<std::size_t> column_holding(const TableLayout& layout, const RecordCells& record,
                                          std::string_view stage) {
  const std::string wanted = lower_case(stage);
  if (std::ranges::all_of(wanted, is_digit)) return std::nullopt;  // any column may hold a number
  for (CsvCursor row(layout.header.source, layout.data, layout.separator); row.next();) {
    for (std::size_t i = 0; i < std::min(row.cells().size(), layout.headings.size()); ++i) {
      const std::string_view cell = row.cells()[i];
      if (cell.size() == wanted.size() && lower_case(cell) == wanted &&
          std::ranges::count(record.column.values, i) == 0)
        return i;
    }
  }
  return std::nullopt;
}

std::vector<std::size_t> naming_columns(const TableLayout& layout, const RecordCells& record,
                                        const RecordFormat& format) {
  std::vector<std::size_t> naming;
  if (const std::optional<std::size_t> named = record.column[Role::stage]) return {*named};
  if (leaves_out(format, Role::stage)) return naming;
  for (std::size_t i = 0; i < layout.headings.size(); ++i) {
    if (names_stages(layout.headings[i]) && std::ranges::count(record.column.values, i) == 0)
      naming.push_back(i);
  }
  const std::optional<std::size_t> holder = column_holding(layout, record, format.stage);
  if (holder && std::ranges::count(naming, *holder) == 0) naming.push_back(*holder);
  return naming;
}

std::vector<RowGroup> chosen_stages(const std::vector<RowGroup>& all, const RecordCells& record,
                                    const RecordFormat& format,
                                    std::vector<std::string>& warnings) {
  std::vector<RowGroup> named = groups_named(all, format.stage);
  if (!named.empty() || all.empty()) return named;
  const auto in_heading = [&](const Heading& one) { return names_stage(one, format.stage); };
  if (std::ranges::any_of(record.heading.values, in_heading)) return all;
  if (all.front().labels.empty()) {
    warnings.push_back(fmt::format(
        "{}: no column names a stage \"{}\", so the whole table is read. Name the column with {}.",
        printable(record.cells.source->name, 4096), printable(format.stage),
        column_option(Role::stage)));
    return all;
  }
  throw InputError(record.header, "",
                   fmt::format("there is no stage \"{}\"", printable(format.stage)),
                   fmt::format("The table holds {}.", listing(all)));
}

bool is_later(std::string_view time, std::string_view than) {
  try {
    return !is_stamp(time) ? read_number(time).value >= read_number(than).value : true;
  } catch (const ValueError&) {
    return false;
  }
}

}  // namespace

StagedTable read_staged_table(const std::shared_ptr<const Source>& source,
                              const RecordFormat& format, std::vector<std::string>& warnings) {
  const TableLayout layout =
      find_table(source, [&format](const TableLayout& table) { return is_record(table, format); });
  RecordCells record = record_in(layout, format, true, warnings);
  const std::vector<std::size_t> naming = naming_columns(layout, record, format);
  TableLayout others = layout;
  std::vector<std::size_t> columns;
  for (std::optional<std::size_t>& column : record.column.values) {
    if (column) columns.push_back(*std::exchange(column, columns.size()));
  }
  const std::size_t first_naming = columns.size();
  columns.insert(columns.end(), naming.begin(), naming.end());
  record.cells = read_cells(layout, columns, warnings);
  for (const std::size_t column : columns) others.headings[column] = {};
  record.unread = others.listing();
  // A Campbell logger adds "_Tot" to the name of what it has summed since the row before.
  record.volume_by_interval =
      lower_case(record.heading[Role::volume].text).ends_with("_tot") &&
      std::string_view(source->text).substr(0, 8).find("TOA5") != std::string_view::npos;

  std::vector<std::size_t> labelled;
  std::string& heading = record.heading[Role::stage].text = "";
  for (std::size_t i = first_naming; i < columns.size(); ++i) {
    if (is_pump_switch(layout.headings[columns[i]], record.cells.columns[i])) continue;
    labelled.push_back(i);
    heading.append(heading.empty() ? "" : "/").append(layout.headings[columns[i]].text);
  }
  std::vector<RowGroup> stages =
      chosen_stages(group_rows(record.cells, labelled), record, format, warnings);
  return {std::move(record), std::move(stages)};
}

RecordCells stage_cells(const RecordCells& whole, const RowGroup& stage) {
  RecordCells part{rows_in(whole.cells, stage.rows),
                   whole.column,
                   whole.heading,
                   whole.unread,
                   whole.header,
                   whole.separator,
                   whole.decimal_mark,
                   whole.volume_by_interval};
  const std::vector<std::string_view>& times =
      whole.cells.columns[whole.column[Role::time].value_or(0)];
  const std::size_t first = stage.rows.front();
  part.continues_clock =
      first > 0 && times[first] != times[0] && is_later(times[first], times[first - 1]);
  return part;
}

void refuse_several_stages(const StagedTable& table) {
  const RecordCells& record = table.record;
  throw InputError(
      record.cells.where(table.stages.at(1).rows.front()), record.heading[Role::stage].text,
      fmt::format("the table holds several records: {}", listing(table.stages)),
      "Choose one with --stage or record.stage. If they are one stage, give --column stage=none.");
}

}  // namespace groutflow
