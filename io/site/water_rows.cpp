#include "io/site/water_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/site/water_columns.hpp"
#include "io/table/ags.hpp"
#include "io/text/xml.hpp"

namespace groutflow {
namespace {

using Column = std::optional<std::size_t>;

/// The column whose name holds one of `words` and none of `but`.
Column named(const TableLayout& table, std::string_view words, std::string_view but = "") {
  Column found;
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    const Heading& heading = table.headings[i];
    if (!heading.says(words) || heading.says(but)) continue;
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

WaterColumns columns_of(const TableLayout& table) {
  WaterColumns columns;
  columns.hole = named(table, "hole borehole bh location", "diameter radius dia depth");
  columns.reference =
      named(table, "test", "length pressure type date time duration depth top base bottom status");
  columns.step = named(table, "step stage", "length pressure time duration depth top base bottom");
  columns.top = named(table, "top from");
  columns.base = named(table, "base bottom to", "water groundwater");
  columns.length = named(table, "length");
  columns.depth = named(table, "depth", "top from base bottom to water groundwater hole borehole");
  columns.diameter = named(table, "diameter dia");
  columns.radius = named(table, "radius");
  columns.gauge = named(table, "pressure p", "effective eff net packer loss total");
  columns.effective = named(table, "effective eff net");
  columns.head = named(table, "head", "loss static effective eff net");
  columns.rate = named(table, "flow rate flowrate q discharge");
  columns.volume = named(table, "volume take", "flow rate");
  columns.duration = columns.rate ? Column() : named(table, "duration time");
  columns.gauge_height = named(table, "height");
  columns.water_table = named(table, "groundwater table level gwl");
  columns.lugeon = named(table, "lugeon lugeons lu");
  columns.permeability = named(table, "permeability conductivity k");
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    if (table.headings[i].says("type remark remarks comment comments note notes status"))
      columns.words.push_back(i);
  }
  if (columns.effective && table.headings[*columns.effective].measures(kinds::length))
    columns.head = std::exchange(columns.effective, {});
  if (!columns.rate && columns.volume && table.headings[*columns.volume].measures(kinds::rate))
    columns.rate = columns.volume;
  if (columns.rate) columns.volume = columns.duration = {};
  return columns;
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
  std::vector<WaterRow> rows =
      rows_of(table, read_cells(table, all, warnings, all.size()), columns, format);
  // People name the hole and the zone in a test's first row alone.
  for (std::size_t i = 1; i < rows.size(); ++i) {
    LoggedTest& test = rows[i].test;
    const LoggedTest& above = rows[i - 1].test;
    if (test.hole.empty()) test.hole = above.hole;
    if (test.top || test.base || test.hole != above.hole) continue;
    test.top = above.top;
    test.base = above.base;
    if (rows[i].reference.empty()) rows[i].reference = rows[i - 1].reference;
  }
  return tests_in(std::move(rows));
}

void join(LoggedTest& test, const LoggedTest& row) {
  for (const auto value : {&LoggedTest::length, &LoggedTest::radius, &LoggedTest::gauge_height,
                           &LoggedTest::water_table}) {
    if (!(test.*value)) test.*value = row.*value;
  }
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
    const auto repeats = [&row](const WaterRow& other) {
      return row.step && other.step == row.step;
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
