#include "io/site/water_rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "io/table/ags.hpp"
#include "io/text/xml.hpp"

namespace groutflow {
namespace {

void join(LoggedTest& test, const LoggedTest& row) {
  for (const auto value : {&LoggedTest::length, &LoggedTest::radius, &LoggedTest::gauge_height,
                           &LoggedTest::water_table}) {
    if (!(test.*value)) test.*value = row.*value;
  }
  if (!test.survey) test.survey = row.survey;
  if (test.type.empty()) test.type = row.type;
  if (test.flow_bound == Bound::none) test.flow_bound = row.flow_bound;
  // A bound on one of several steps says nothing of the whole test.
  test.lugeon_bound = test.permeability_bound = std::nullopt;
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
  return is_ags(source->text) ? read_ags_tests(source, format, warnings)
                              : read_table_tests(source, format, warnings);
}

}  // namespace groutflow
