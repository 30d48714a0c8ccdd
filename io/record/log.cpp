#include "io/record/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/record/atmosphere.hpp"
#include "io/record/diggs_stage.hpp"
#include "io/record/meters.hpp"
#include "io/record/stages.hpp"
#include "io/record/times.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/table/table_source.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// A cell with no value leaves the mix as it was.
std::vector<LoggedMix> logged_mixes(const RecordCells& record, const std::vector<double>& times) {
  const std::optional<std::size_t> column = record.column[Role::mix];
  std::vector<LoggedMix> mixes;
  for (std::size_t row = 0; column && row < times.size(); ++row) {
    const std::string_view cell = trimmed(record.cells.columns[*column][row]);
    if (is_missing(cell) || (!mixes.empty() && mixes.back().name == cell)) continue;
    mixes.push_back({times[row], std::string(cell), record.cells.where(row)});
  }
  return mixes;
}

RecordLog log_of(RecordCells record, const RecordFormat& format, std::string stage,
                 std::vector<std::string> warnings) {
  if (record.cells.offsets.size() < 2)
    throw InputError({record.cells.source, 0}, "", "the record has fewer than two rows",
                     "Export the whole stage.");
  RecordLog log;
  log.name = printable(record.cells.source->name, 4096);
  log.stage = std::move(stage);
  log.unread = record.unread;
  for (const Role role : all_roles) {
    Heading& heading = record.heading[role];
    if (!format.units[role].empty()) heading.unit = format.units[role];
    log.headings[role] = heading.text;
    if (record.column[role]) log.units[role] = heading.unit;
  }
  Readings readings = read_readings(record, !has_stamps(record), warnings);
  settle_times(record, format, readings, warnings);
  make_gauge_pressure(record, format, readings, warnings);
  make_net_take(record, format, readings, warnings);
  log.effective = record.column[Role::effective_pressure].has_value();
  Record& rows = log.rows;
  rows = {std::move(readings[Role::time]),
          std::move(readings[log.effective ? Role::effective_pressure : Role::pressure]),
          std::move(readings[Role::rate]), std::move(readings[Role::volume])};
  if (rows.time.front() == rows.time.back() ||
      (rows.pressure.empty() && rows.rate.empty() && rows.volume.empty())) {
    throw InputError(record.cells.where(0), "",
                     "the record's time stands still, or it has no values",
                     "Check its columns, and name the right ones with --column.");
  }
  log.mixes = logged_mixes(record, rows.time);
  log.warnings = std::move(warnings);
  return log;
}

RecordLog log_of(const diggs::Series& series, const RecordFormat& format) {
  std::vector<std::string> warnings;
  RecordCells cells = diggs::series_cells(*series.element, format, warnings);
  RecordLog log = log_of(std::move(cells), format, series.name, std::move(warnings));
  diggs::check_take(*series.element, log);
  return log;
}

StageLog stage_log(const std::string& name, const std::function<RecordLog()>& read) {
  try {
    return {name, read(), ""};
  } catch (const InputError& error) {
    return {name, std::nullopt, error.what()};
  }
}

}  // namespace

std::shared_ptr<const Source> record_source(std::string_view bytes, const std::string& name,
                                            const RecordFormat& format,
                                            std::vector<std::string>& warnings) {
  const auto suits = [&format](const std::shared_ptr<const Source>& sheet) {
    const auto wanted = [&format](const TableLayout& table) { return is_record(table, format); };
    return wanted(find_table(sheet, wanted)) ? 1 : 0;
  };
  return table_source(bytes, name, {format.sheet, "--sheet or record.sheet", suits}, warnings);
}

RecordLog read_log(const std::shared_ptr<const Source>& source, const RecordFormat& format) {
  if (is_xml(source->text)) {
    const XmlNode document = parse_xml(source);
    return log_of(diggs::chosen_series(document, format.stage), format);
  }
  std::vector<std::string> warnings;
  StagedTable table = read_staged_table(source, format, warnings);
  if (table.stages.size() > 1) refuse_several_stages(table);
  const RowGroup stage = table.stages.empty() ? RowGroup() : std::move(table.stages.front());
  const bool whole = stage.rows.size() == table.record.cells.offsets.size();
  return log_of(whole ? std::move(table.record) : stage_cells(table.record, stage), format,
                stage.name, std::move(warnings));
}

std::vector<StageLog> read_stage_logs(const std::shared_ptr<const Source>& source,
                                      const RecordFormat& format,
                                      std::vector<std::string>& warnings) {
  std::vector<StageLog> logs;
  if (is_xml(source->text)) {
    const XmlNode document = parse_xml(source);
    for (const diggs::Series& series :
         format.stage.empty() ? diggs::all_series(document)
                              : std::vector{diggs::chosen_series(document, format.stage)})
      logs.push_back(stage_log(series.name, [&] { return log_of(series, format); }));
  } else {
    const StagedTable table = read_staged_table(source, format, warnings);
    if (table.stages.size() > most_listed_stages) refuse_several_stages(table);
    for (const RowGroup& stage : table.stages) {
      logs.push_back(stage_log(stage.name, [&] {
        return log_of(stage_cells(table.record, stage), format, stage.name, {});
      }));
    }
  }
  if (logs.empty()) return {{"", read_log(source, format), ""}};
  if (std::ranges::none_of(logs, [](const StageLog& one) { return one.log.has_value(); }))
    throw InputError(logs.front().problem);
  return logs;
}

}  // namespace groutflow
