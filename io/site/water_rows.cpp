#include "io/site/water_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/site/table_holes.hpp"
#include "io/site/water_columns.hpp"
#include "io/table/ags.hpp"
#include "io/text/xml.hpp"

namespace groutflow {
namespace {

using Column = std::optional<std::size_t>;

template <class Test>
Column only_column(const TableLayout& table, const Test& fits) {
  Column found;
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    const Heading& heading = table.headings[i];
    if (!fits(heading)) continue;
    if (found) {
      throw InputError(
          table.header, "",
          fmt::format("the columns \"{}\" and \"{}\" are ambiguous: they seem to hold the same",
                      printable(table.headings[*found].text), printable(heading.text)),
          "Rename or remove one.");
    }
    found = i;
  }
  return found;
}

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

WaterColumns columns_of(TableLayout table) {
  WaterColumns columns;
  take_direction_columns(table, columns);
  columns.hole = named(table, "hole borehole drillhole bh location",
                       "diameter radius dia depth length azimuth bearing direction");
  columns.reference =
      named(table, "test", "length pressure type date time duration depth top base bottom status");
  columns.step = named(table, "step", "length pressure time duration depth top base bottom");
  columns.top = named(table, "top from");
  columns.base = named(table, "base bottom to", "water groundwater");
  columns.length = named(table, "length", "rod rods hole borehole hose pipe casing packer");
  columns.depth =
      named(table, "depth", "top from base bottom to water groundwater hole borehole casing");
  if (!columns.depth) {
    columns.depth = only_column(table, [](const Heading& one) {
      return one.says("along") && one.says_only("depth along the hole borehole");
    });
  }
  columns.diameter = named(table, "diameter dia", "rod hose pipe casing");
  columns.radius = named(table, "radius");
  columns.gauge = named(table, "pressure p", "effective eff net packer loss total");
  columns.effective = named(table, "effective eff net");
  columns.head = named(table, "head", "loss static effective eff net");
  columns.rate = named(table, "flow rate flowrate q discharge");
  columns.volume = named(table, "volume take", "flow rate");
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    const Heading& heading = table.headings[i];
    if (heading.says("type remark remarks comment comments note notes status"))
      columns.words.push_back(i);
    if (!columns.rate && heading.measures(kinds::rate)) columns.rate = i;
    if (heading.says("gauge gage") && heading.says("height")) columns.gauge_height = i;
    const bool level = heading.says("groundwater gwl") ||
                       (heading.says("water") && heading.says("table level depth"));
    if (level && !heading.says("elevation rl aod")) columns.water_table = i;
  }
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
  if (columns.rate) columns.volume = {};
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
  refuse_if(
      at.volume, [](const Heading& one) { return one.says("cumulative cum total meter reading"); },
      "this is a running total", "Give each step's own volume, or its flow.");
  const auto runs_on = [&](const Heading& one) {
    const std::vector<std::string_view>& times = cells.columns[at.duration.value_or(0)];
    return !one.says("duration") &&
           std::adjacent_find(times.begin(), times.end(), std::not_equal_to()) != times.end();
  };
  refuse_if(at.duration, runs_on,
            "this is ambiguous: it may be each step's length, or a running time",
            "Head it \"Duration\", and give each step's own.");

  TableLayout unread = table;
  for (const Column& column :
       {at.top, at.base, at.length, at.depth, at.diameter, at.radius, at.gauge_height,
        at.water_table, at.gauge, at.effective, at.head, at.rate, at.volume, at.duration, at.lugeon,
        at.permeability, at.inclination, at.vertical_depth}) {
    if (column) unread.headings[*column] = {};
  }
  std::erase_if(unread.headings,
                [](const Heading& one) { return one.unit.empty() || one.measures(kinds::time); });
  if (!unread.headings.empty())
    warnings.push_back(fmt::format("{}: these columns are not used: {}.",
                                   printable(table.header.source->name, 4096), unread.listing()));
}

bool holds_tests(const TableLayout& table) {
  const WaterColumns columns = columns_of(table);
  const bool pressure = columns.gauge || columns.effective || columns.head;
  return columns.lugeon || (pressure && (columns.rate || (columns.volume && columns.duration)));
}

std::vector<LoggedTest> read_table_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings) {
  const TableLayout table = find_table(source, holds_tests);
  if (!holds_tests(table)) {
    throw InputError(
        table.header, "", "this table holds no water test",
        fmt::format("The columns are {}. It needs a pressure with a flow, or a Lugeon value.",
                    table.listing()));
  }
  std::vector<std::size_t> all(table.headings.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
  const WaterColumns columns = columns_of(table);
  const TableCells cells = read_cells(table, all, warnings, all.size());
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
  add_surveys(rows, table, columns);
  for (WaterRow& row : rows)
    row.test.vertical_water_table =
        columns.water_table && names_vertical_depth(table.headings[*columns.water_table]);
  return tests_in(std::move(rows));
}

void join(LoggedTest& test, const LoggedTest& row) {
  for (const auto value : {&LoggedTest::length, &LoggedTest::radius, &LoggedTest::gauge_height,
                           &LoggedTest::water_table}) {
    if (!(test.*value)) test.*value = row.*value;
  }
  if (!test.survey) test.survey = row.survey;
  test.steps.insert(test.steps.end(), row.steps.begin(), row.steps.end());
  if (test.words.size() < 1000 && test.words.find(row.words) == std::string::npos)
    test.words.append(test.words.empty() ? "" : "; ").append(row.words);
}

/// A value that only one of several steps states is the test's.
void lift_stated(LoggedTest& test, std::optional<double> LoggedStep::*of_step,
                 std::optional<double>& of_test) {
  const auto states = [of_step](const LoggedStep& step) { return (step.*of_step).has_value(); };
  if (std::count_if(test.steps.begin(), test.steps.end(), states) != 1) return;
  of_test =
      std::exchange((*std::find_if(test.steps.begin(), test.steps.end(), states)).*of_step, {});
}

}  // namespace

std::vector<LoggedTest> tests_in(std::vector<WaterRow> rows) {
  using Zone = std::tuple<std::string, std::optional<double>, std::optional<double>, std::string>;
  std::map<Zone, std::size_t> latest;
  std::vector<std::vector<WaterRow>> groups;
  for (WaterRow& row : rows) {
    const auto [entry, fresh] = latest.try_emplace(
        {row.test.hole, row.test.top, row.test.base, row.reference}, groups.size());
    if (!fresh && row.step && groups[entry->second].back().step == row.step &&
        groups[entry->second].back().test.steps[0].rate) {
      groups[entry->second].back() = std::move(row);  // a step's last reading is its steadiest
      continue;
    }
    const auto repeats = [&row](const WaterRow& other) {
      return row.step ? other.step == row.step
                      : !row.test.steps[0].rate && !other.test.steps[0].rate;
    };
    if (fresh || groups[entry->second].size() == 1000 ||
        std::any_of(groups[entry->second].begin(), groups[entry->second].end(), repeats)) {
      entry->second = groups.size();
      groups.emplace_back();
    }
    groups[entry->second].push_back(std::move(row));
  }
  std::vector<LoggedTest> tests;
  for (std::vector<WaterRow>& group : groups) {
    if (std::all_of(group.begin(), group.end(),
                    [](const WaterRow& row) { return row.step.has_value(); }))
      std::sort(group.begin(), group.end(),
                [](const WaterRow& a, const WaterRow& b) { return a.step < b.step; });
    LoggedTest& test = tests.emplace_back(group.front().test);
    for (std::size_t i = 1; i < group.size(); ++i) join(test, group[i].test);
    lift_stated(test, &LoggedStep::stated_lugeon, test.stated_lugeon);
    lift_stated(test, &LoggedStep::stated_permeability, test.stated_permeability);
  }
  return tests;
}

std::vector<LoggedTest> read_water_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings) {
  if (is_xml(source->text)) return read_diggs_tests(source, format, warnings);
  return is_ags(source->text) ? read_ags_tests(source, format)
                              : read_table_tests(source, format, warnings);
}

}  // namespace groutflow
