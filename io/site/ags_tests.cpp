#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "io/site/water_columns.hpp"
#include "io/table/ags.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// Reads the rows of the AGS group `own`. Headings of results have the prefix `own`, and those that
/// identify the test zone have the prefix `parent`.
std::vector<WaterRow> group_rows(const std::shared_ptr<const Source>& source, std::string_view own,
                                 std::string_view parent, const WaterFormat& format) {
  std::optional<AgsGroup> group = read_ags_group(source, own);
  if (!group) return {};
  // A heading with no unit takes that of the AGS data dictionary.
  const auto column = [&group](std::string_view prefix, std::string_view field,
                               const char* unit = "") {
    const std::optional<std::size_t> found = group->column(fmt::format("{}_{}", prefix, field));
    if (found && group->layout.headings[*found].unit.empty())
      group->layout.headings[*found].unit = unit;
    return found;
  };
  WaterColumns columns;
  columns.hole = group->column("LOCA_ID") ? group->column("LOCA_ID") : group->column("HOLE_ID");
  columns.reference = column(parent, "TESN");
  columns.step = column(own, "STG");
  columns.top = column(parent, "TOP", "m");
  columns.base = column(parent, "BASE", "m");
  columns.diameter = column(own, "TDIA", parent == "FGHG" ? "mm" : "m");
  columns.head = column(own, "HEAD", "m");
  columns.rate = column(own, "FLOW", "l/s");
  columns.lugeon = column(own, "ILUG");
  columns.permeability = column(own, "IPRM", "m/s");
  for (const auto found : {column(own, "TYPE"), column(own, "REM"), group->column("TEST_STAT")}) {
    if (found) columns.words.push_back(*found);
  }
  columns.type = column(own, "TYPE");
  return rows_of(group->layout, group->cells, columns, format);
}

/// The dictionary has a reference name a test, but some writers number the steps in it. A file is
/// taken to do so if, in any zone, rows with no step count from 1 while the head rises and falls
/// again. Returns whether it does.
bool take_steps_from_references(std::vector<WaterRow>& rows) {
  const auto head = [](const WaterRow& row) { return row.test.steps[0].effective.value_or(0); };
  std::vector<std::span<WaterRow>> counted;
  bool rises_and_falls = false;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto continues = [&, number = 0](const WaterRow& row) mutable {
      const LoggedTest& a = first->test;
      const LoggedTest& b = row.test;
      return !row.step && row.reference == std::to_string(++number) && head(row) > 0 &&
             std::tie(a.hole, a.top, a.base, a.type) == std::tie(b.hole, b.top, b.base, b.type);
    };
    const auto end = std::max(std::find_if_not(first, rows.end(), continues), first + 1);
    const double peak = head(*std::ranges::max_element(first, end, {}, head));
    rises_and_falls = rises_and_falls || (peak > head(*first) && peak > head(*(end - 1)));
    if (end - first > 1) counted.emplace_back(first, end);
    first = end;
  }
  if (!rises_and_falls) return false;
  for (const std::span<WaterRow> test : counted) {
    for (std::size_t i = 0; i < test.size(); ++i) {
      test[i].step = static_cast<double>(i + 1);
      test[i].reference.clear();
    }
  }
  return true;
}

/// AGS 4.1 keeps a test in FGHG and its steps in FGHS.
std::vector<LoggedTest> geohydraulic_tests(const std::shared_ptr<const Source>& source,
                                           const WaterFormat& format) {
  const auto zone = [](const WaterRow& row) {
    return std::tuple(row.test.hole, row.test.top, row.test.base, row.reference);
  };
  std::map<decltype(zone({})), std::vector<WaterRow>> steps;
  for (WaterRow& row : group_rows(source, "FGHS", "FGHG", format))
    steps[zone(row)].push_back(std::move(row));
  std::vector<LoggedTest> tests;
  for (const WaterRow& row : group_rows(source, "FGHG", "FGHG", format)) {
    const LoggedTest whole = tests_in({row}).front();
    const auto own = steps.extract(zone(row));
    if (!own) tests.push_back(whole);
    for (LoggedTest& test : own ? tests_in(own.mapped()) : std::vector<LoggedTest>()) {
      test.radius = whole.radius;
      test.type = whole.type;
      test.lugeon_bound = whole.lugeon_bound;
      test.permeability_bound = whole.permeability_bound;
      test.words = fmt::format("{}{}{}", whole.words, test.words.empty() ? "" : "; ", test.words);
      if (whole.stated_lugeon) test.stated_lugeon = whole.stated_lugeon;
      if (whole.stated_permeability) test.stated_permeability = whole.stated_permeability;
      tests.push_back(std::move(test));
    }
  }
  for (const auto& [key, orphans] : steps) {
    for (LoggedTest& test : tests_in(orphans)) tests.push_back(std::move(test));
  }
  return tests;
}

/// A fault in the groups of the holes leaves the tests readable, but their depths unknown.
void add_surveys(std::vector<LoggedTest>& tests, const std::shared_ptr<const Source>& source) {
  try {
    HoleSurveys surveys = read_ags_surveys(source);
    for (LoggedTest& test : tests) test.survey = surveys[lower_case(trimmed(test.hole))];
  } catch (const InputError& error) {
    const std::string problem = fmt::format("the holes' inclinations cannot be read ({})",
                                            split(error.what(), '\n').front());
    const auto unknown = std::make_shared<HoleSurvey>(HoleSurvey{HolePath(), problem});
    for (LoggedTest& test : tests) test.survey = unknown;
  }
}

}  // namespace

std::vector<LoggedTest> read_ags_tests(const std::shared_ptr<const Source>& source,
                                       const WaterFormat& format,
                                       std::vector<std::string>& warnings) {
  std::vector<LoggedTest> tests = geohydraulic_tests(source, format);
  for (const std::string_view group : {"IPRM", "IPRG"}) {
    std::vector<WaterRow> rows = group_rows(source, group, group, format);
    if (take_steps_from_references(rows))
      warnings.push_back(
          fmt::format("{0}: {1}_TESN is read as the step, as it counts through a rise and fall of "
                      "the head. The standard has steps in {1}_STG.",
                      printable(source->name, 4096), group));
    for (LoggedTest& test : tests_in(std::move(rows))) tests.push_back(std::move(test));
  }
  if (tests.empty()) {
    throw InputError({source, 0}, "", "this AGS file holds no water test",
                     "They stand in the groups IPRM, IPRG, or FGHG and FGHS.");
  }
  add_surveys(tests, source);
  return tests;
}

}  // namespace groutflow
