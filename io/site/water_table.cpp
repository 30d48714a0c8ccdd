#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/site/step_columns.hpp"
#include "io/site/table_holes.hpp"
#include "io/site/water_meters.hpp"
#include "io/table/table_source.hpp"

// Water tests in a table: which column holds what.
namespace groutflow {
namespace {

using Column = WaterColumns::Column;

/// The column whose name holds one of `words` and none of `but`.
Column named(const TableLayout& table, std::string_view words, std::string_view but = "") {
  return only_column(table, [&](const Heading& one) { return one.says(words) && !one.says(but); });
}

/// Finds the columns of the hole's direction, and blanks their headings, in which words such as
/// "hole", "from" and "depth" would mislead the search for the others.
void take_direction_columns(TableLayout& table, WaterColumns& columns) {
  columns.inclination = only_column(table, names_inclination);
  if (columns.inclination) table.headings[*columns.inclination] = {};
  const auto is_position = [](const Heading& one) {
    return one.says("along") || (one.says("top from depth") && !names_vertical_depth(one) &&
                                 !one.says("water groundwater hole borehole casing"));
  };
  if (std::none_of(table.headings.begin(), table.headings.end(), is_position)) return;
  columns.vertical_depth = only_column(table, [](const Heading& one) {
    return names_vertical_depth(one) && one.says_only("tvd vertical true depth mid middle");
  });
  if (columns.vertical_depth) table.headings[*columns.vertical_depth] = {};
}

/// Those of which a table may have several without being refused.
void take_lesser_columns(const TableLayout& table, WaterColumns& columns) {
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    const Heading& heading = table.headings[i];
    if (heading.says("type remark remarks comment comments note notes status"))
      columns.words.push_back(i);
    if (heading.says("type") && heading.says_only("type of test")) columns.type = i;
    if (!columns.rate && heading.measures(kinds::rate)) columns.rate = i;
    if (heading.says("gauge gage") && heading.says("height")) columns.gauge_height = i;
    const bool level = heading.says("groundwater gwl") ||
                       (heading.says("water") && heading.says("table level depth"));
    if (level && !heading.says("elevation rl aod")) columns.water_table = i;
  }
}

WaterColumns columns_of(TableLayout table) {
  WaterColumns columns;
  take_direction_columns(table, columns);
  take_meter_columns(table, columns);
  columns.hole = named(table, "hole borehole drillhole bh location",
                       "diameter radius dia depth length azimuth bearing direction");
  columns.reference =
      named(table, "test", "length pressure type date time duration depth top base bottom status");
  columns.step = named(table, "step", "length pressure time duration depth top base bottom");
  const auto end_of_zone = [&table](std::string_view words, std::string_view with_depth) {
    return only_column(table, [&](const Heading& one) {
      return (one.says(words) || (one.says(with_depth) && one.says("depth"))) &&
             !one.says("water groundwater time");
    });
  };
  columns.top = end_of_zone("top from", "start upper");
  columns.base = end_of_zone("base bottom to", "end lower");
  columns.length = named(table, "length", "rod rods hole borehole hose pipe casing packer");
  columns.depth =
      named(table, "depth",
            "top from base bottom to start end upper lower water groundwater hole borehole casing");
  if (!columns.depth) {
    columns.depth = only_column(table, [](const Heading& one) {
      return one.says("along") && one.says_only("depth along the hole borehole");
    });
  }
  columns.diameter = named(table, "diameter dia", "rod hose pipe casing");
  columns.radius = named(table, "radius");
  columns.gauge = named(table, "pressure p", "effective eff net packer loss total");
  if (!columns.gauge) {
    columns.gauge = only_column(table, [](const Heading& one) {
      return one.measures(kinds::pressure) && one.says("gauge gage") &&
             one.says_only("gauge gage reading");
    });
  }
  columns.effective = named(table, "effective eff net");
  columns.head = named(table, "head", "loss static effective eff net");
  columns.rate = only_column(table, [](const Heading& one) {
    return one.says("flow rate flowrate q discharge") && !one.measures(kinds::volume) &&
           !one.says("type pattern regime");
  });
  columns.volume = only_column(table, [](const Heading& one) {
    return one.measures(kinds::volume) ||
           (one.says("volume take") && !one.says("flow rate") && !one.measures(kinds::rate));
  });
  take_lesser_columns(table, columns);
  columns.duration = columns.rate ? Column() : named(table, "duration time");
  columns.lugeon = named(table, "lugeon lugeons lu");
  columns.permeability = named(table, "permeability conductivity k");
  if (columns.effective && table.headings[*columns.effective].measures(kinds::length))
    columns.head = std::exchange(columns.effective, {});
  // A column headed "stage" holds depth intervals if its unit is a length. Otherwise it identifies
  // the test if there is a column of steps, and numbers the steps if there is not.
  if (const Column stage =
          named(table, "stage", "length pressure time duration depth top base bottom")) {
    Column& role = table.headings[*stage].measures(kinds::length)
                       ? columns.depth
                       : (columns.step ? columns.reference : columns.step);
    if (!role) role = stage;
  }
  if (columns.rate)
    columns.meter_start = columns.meter_end = columns.start_time = columns.end_time = {};
  if (columns.rate || columns.meter_start) columns.volume = {};
  return columns;
}

/// Refuses columns that could be misread, and warns about unused columns that have a unit.
void check_columns(const TableLayout& table, const WaterColumns& at, const TableCells& cells,
                   std::vector<std::string>& warnings) {
  const auto refuse_if = [&table](Column column, const auto& wrong, std::string_view problem,
                                  std::string_view remedy) {
    if (column && wrong(table.headings[*column]))
      throw InputError(table.header, table.headings[*column].text, problem, remedy);
  };
  for (const Column& column : {at.top, at.base, at.depth}) {
    refuse_if(
        column, [](const Heading& one) { return one.says("elevation level rl aod"); },
        "this is an elevation", "Give depths below the surface.");
  }
  refuse_if(
      at.head, [&at](const Heading& one) { return at.gauge && !one.says("total effective net"); },
      "beside a gauge's pressure this is ambiguous: it may be the whole head, or the water's share",
      "Head it \"Total head\", or remove it and give water_test.water_table.");
  for (const Column& column : {at.rate, at.volume, at.gauge, at.effective, at.permeability}) {
    refuse_if(column, std::mem_fn(&Heading::holds_factor),
              "a heading holds a factor, which is ambiguous",
              "Scale the column, and head it with its plain unit.");
  }
  for (const Column& column : {at.gauge, at.effective}) {
    refuse_if(
        column,
        [](const Heading& one) { return is_absolute_unit(one.unit) || one.says("absolute abs"); },
        "this is an absolute pressure", "Take the atmosphere's off the column.");
  }
  const auto runs_on = [&](const Heading& one) {
    const std::vector<std::string_view>& times = cells.columns[at.duration.value_or(0)];
    const bool metered =
        at.meter_start || (at.volume && names_running_total(table.headings[*at.volume]));
    return (at.meter_start ? one.says("elapsed") : !metered && !one.says("duration")) &&
           std::adjacent_find(times.begin(), times.end(), std::not_equal_to()) != times.end();
  };
  refuse_if(at.duration, runs_on,
            "this is ambiguous: it may be each step's length, or a running time",
            "Head it \"Duration\", and give each step's own.");

  TableLayout unread = table;
  for (const Column& column :
       {at.top,          at.base,         at.length,         at.depth,       at.diameter,
        at.radius,       at.gauge_height, at.water_table,    at.gauge,       at.effective,
        at.head,         at.rate,         at.volume,         at.duration,    at.lugeon,
        at.permeability, at.inclination,  at.vertical_depth, at.meter_start, at.meter_end,
        at.start_time,   at.end_time}) {
    if (column) unread.headings[*column] = {};
  }
  std::erase_if(unread.headings,
                [](const Heading& one) { return one.unit.empty() || one.measures(kinds::time); });
  if (!unread.headings.empty())
    warnings.push_back(fmt::format("{}: these columns are not used: {}.",
                                   printable(table.header.source->name, 4096), unread.listing()));
}

bool holds_tests(const TableLayout& table) {
  const WaterColumns columns = columns_of(StepColumns(table).layout());
  const bool pressure = columns.gauge || columns.effective || columns.head;
  const bool timed =
      (columns.volume || columns.meter_start) && (columns.duration || columns.start_time);
  const bool zoned = columns.top || columns.depth || columns.length;
  return columns.lugeon || (columns.permeability && zoned) || (pressure && (columns.rate || timed));
}

}  // namespace

std::vector<LoggedTest> read_table_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings) {
  const TableLayout sheet = find_table(source, holds_tests);
  if (!holds_tests(sheet)) {
    throw InputError(sheet.header, "", "this table holds no water test",
                     fmt::format("The columns are {}. It needs a pressure with a flow, a Lugeon "
                                 "value or a permeability. Head them as in Pressure (bar), Flow "
                                 "(L/min), Lugeon or Permeability (m/s).",
                                 sheet.listing()));
  }
  std::vector<std::size_t> all(sheet.headings.size());
  std::iota(all.begin(), all.end(), 0);
  const TableCells as_saved = read_cells(sheet, all, warnings, all.size());
  const StepColumns steps(sheet);
  const TableLayout& table = steps.layout();
  const TableCells cells = steps.by_step(as_saved);
  const WaterColumns columns = columns_of(table);
  check_columns(table, columns, cells, warnings);
  std::vector<WaterRow> rows = rows_of(table, cells, columns, format);
  // Tables often give the hole and the zone only in a test's first row, so they are copied down.
  for (std::size_t i = 1; i < rows.size(); ++i) {
    LoggedTest& test = rows[i].test;
    const LoggedTest& above = rows[i - 1].test;
    if (test.hole.empty()) test.hole = above.hole;
    if (test.top || test.base || test.hole != above.hole) continue;
    test.top = above.top;
    test.base = above.base;
    if (rows[i].reference.empty()) rows[i].reference = rows[i - 1].reference;
  }
  if (columns.volume && names_running_total(table.headings[*columns.volume]))
    rows = steps_between_readings(std::move(rows), table.headings[*columns.volume]);
  add_surveys(rows, table, columns);
  for (WaterRow& row : rows)
    row.test.vertical_water_table =
        columns.water_table && names_vertical_depth(table.headings[*columns.water_table]);
  return tests_in(std::move(rows));
}

bool holds_water_tests(const std::shared_ptr<const Source>& source, bool with_depths) {
  const TableLayout table = find_table(source, holds_tests);
  const WaterColumns columns = columns_of(StepColumns(table).layout());
  return holds_tests(table) && (!with_depths || columns.top || columns.depth || columns.length);
}

std::shared_ptr<const Source> water_source(std::string_view bytes, const std::string& name,
                                           const std::string& sheet,
                                           std::vector<std::string>& warnings) {
  const auto suits = [](const auto& start) { return holds_water_tests(start) ? 1 : 0; };
  return table_source(bytes, name, {sheet, "--sheet or water_test.sheet", suits}, warnings);
}

}  // namespace groutflow
