#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <variant>

#include "io/case/sections.hpp"
#include "io/site/sections.hpp"
#include "io/site/stated_words.hpp"
#include "io/site/true_depths.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

std::string name_of(const LoggedTest& test) {
  std::string zone;
  if (test.top) zone = display::metres(*test.top);
  if (test.top && test.base > test.top)
    zone =
        fmt::format("{} to {}", display::number(*test.top), display::metres(test.base.value_or(0)));
  if (test.hole.empty()) return zone.empty() ? "the test" : zone;
  return zone.empty() ? test.hole : fmt::format("{}, {}", test.hole, zone);
}

}  // namespace

std::string WaterTest::name() const { return name_of(logged); }

namespace site_file {
namespace {

constexpr Key file{.name = "file",
                   .description =
                       "A table, a workbook, an AGS file or a DIGGS document. The path is relative "
                       "to the site file.",
                   .form = Form::file};
constexpr Key sheet_name{
    .name = "sheet",
    .applies = "with a file",
    .description = "The name or number of a workbook's sheet. `--sheet` sets it."};
constexpr Key hole{
    .name = "hole", .applies = "with a file", .description = "Only this hole's tests are taken."};
constexpr Key rate_unit{
    .name = "rate_unit",
    .applies = "with a file",
    .description = "The unit of the file's flow rates, if the file states a wrong one."};
constexpr Key decimal_mark{
    .name = "decimal_mark",
    .choices = "point|comma",
    .applies = "with a file",
    .description = "The decimal mark, if numbers such as 1.250 or 1,250 are ambiguous."};
constexpr Key gauge{.name = "pressure",
                    .kind = &kinds::pressure,
                    .range = case_file::pressure_range,
                    .description = "Pressure at the gauge."};
constexpr Key effective{
    .name = "effective_pressure",
    .kind = &kinds::pressure,
    .range = case_file::pressure_range,
    .description =
        "Pressure in the stage above that of the groundwater, in place of the gauge's pressure."};
constexpr Key rate{.name = "rate",
                   .kind = &kinds::rate,
                   .range = {"0 L/min", case_file::rate_range.high},
                   .description = "Steady flow of water."};
constexpr std::array step_keys{&gauge, &effective, &rate};
constexpr Key step_list{
    .name = "steps",
    .description = "A list of the pressure steps, in the order in which they were run.",
    .keys = step_keys,
    .form = Form::list};
constexpr Key radius{.name = "radius",
                     .kind = &kinds::length,
                     .range = {"1 mm", "10 m"},
                     .description = "Radius of the hole, for the permeability."};
constexpr Key gauge_height{.name = "gauge_height",
                           .kind = &kinds::length,
                           .range = {"-5 km", "5 km"},
                           .description =
                               "Height of the gauge above the surface. In a case, "
                               "record.gauge_height counts from the fracture instead."};
constexpr Key water_table{
    .name = "water_table",
    .kind = &kinds::length,
    .range = {"-1 km", "20 km"},
    .description = "Vertical depth of the groundwater. A stage above it is dry."};
constexpr Key joints{.name = "joints",
                     .kind = &kinds::number,
                     .range = {"1", "10000"},
                     .fallback = "1",
                     .description = "Number of equal joints that take the water."};
const std::array water_keys{&lugeon,       &step_list,
                            &file,         &sheet_name,
                            &hole,         &rate_unit,
                            &decimal_mark, &length,
                            &hole_depth,   &inclination,
                            &radius,       &gauge_height,
                            &water_table,  &case_file::line_loss_key,
                            &jrc,          &joints,
                            &pareto};

LoggedTest read_own_test(Section& section) {
  LoggedTest test;
  test.where = section.where();
  test.length = section[length].quantity();
  section.refuse_together(lugeon, step_list);
  if (!section.has(step_list)) {
    test.stated_lugeon = section[lugeon].quantity();
    return test;
  }
  for (const Field& item : section[step_list].items()) {
    Section step(item);
    step.refuse_together(gauge, effective);
    test.steps.push_back(
        {step.has(effective) ? std::nullopt : std::optional(step[gauge].quantity()),
         step.optional_quantity(effective),
         step[rate].quantity(),
         {},
         {}});
  }
  return test;
}

std::vector<LoggedTest> read_file(Section& section, const FileReader& read,
                                  std::vector<std::string>& warnings) {
  section.refuse_together(file, lugeon);
  section.refuse_together(file, step_list);
  WaterFormat format;
  if (const auto unit = section.find(rate_unit)) format.rate_unit = unit->text();
  if (const auto mark = section.find(decimal_mark))
    format.decimal_mark = mark->choice() == "comma" ? ',' : '.';
  const std::filesystem::path path = section[file].path();
  std::vector<LoggedTest> tests = read_water_tests(
      water_source(read(path, largest_water_file), path.string(),
                   section.has(sheet_name) ? section[sheet_name].text() : "", warnings),
      format, warnings);
  if (const auto wanted = section.find(hole)) {
    std::erase_if(tests, [name = lower_case(wanted->text())](const LoggedTest& test) {
      return lower_case(test.hole) != name;
    });
    if (tests.empty())
      wanted->fail("the file has no test in this hole", "Leave the key out to see its holes.");
  }
  return tests;
}

/// Gives a test with no measured steps the value that its file states, if it states any.
bool take_stated_value(WaterTest& test) {
  const LoggedTest& logged = test.logged;
  const auto take = [&test](std::optional<double> value, std::optional<StatedBound> bound,
                            double per_lugeon) {
    if (!value && bound) {
      value = bound->value;
      if (bound->value > 0) test.bound = bound->side;
    }
    test.given_lugeon = value.value_or(0) / per_lugeon;
    return value >= 0;
  };
  if (take(logged.stated_lugeon, logged.lugeon_bound, 1)) return true;
  test.from_permeability = true;
  return take(logged.stated_permeability, logged.permeability_bound,
              packer_permeability(1, test.length, logged.radius.value_or(usual_hole_radius)));
}

/// Values from the site file that apply to every test, and override those in the file of tests.
struct TestOverrides {
  std::optional<double> length;
  std::optional<double> depth;
  std::optional<double> radius;
  std::optional<double> gauge_height;
  std::optional<double> water_table;
  GaugeLine line;
  std::shared_ptr<const HoleSurvey> survey{};
  bool water_table_unknown = false;  ///< a gauge pressure was used with no known water table

  bool assumed_submerged = false;  ///< a test of unknown depth was taken as submerged

  static std::optional<double> first(std::optional<double> a, std::optional<double> b) {
    return a ? a : b;
  }

  /// Applies the overrides. Returns the test, or the reason why it cannot be evaluated.
  std::variant<WaterTest, std::string> resolve(LoggedTest logged) {
    if (const auto reason = ruled_out(logged)) return *reason;
    const bool zoned = logged.top && logged.base > logged.top;
    const std::optional<double> span =
        zoned ? std::optional(logged.base.value_or(0) - *logged.top) : std::nullopt;
    if (logged.base && logged.base < logged.top)
      return "its base is above its top: give both as depths";
    if (!length && span && std::abs(logged.length.value_or(*span) / *span - 1) > 0.02)
      return "its length is not that from its top to its base";
    std::erase_if(logged.steps, [](const LoggedStep& step) {
      return step.rate == 0 && step.gauge.value_or(step.effective.value_or(1)) == 0;
    });
    logged.radius = first(radius, logged.radius > 0 ? logged.radius : std::nullopt);
    if (survey) logged.survey = survey;
    if (water_table) {
      logged.water_table = water_table;
      logged.vertical_water_table = true;
    }
    WaterTest test{logged, first(length, first(logged.length, span)).value_or(0), {}, {}, depth};
    if (test.length <= 0) return "its length is not known: give water_test.length";
    if (!depth && logged.top)
      test.depth_along_hole =
          *logged.top + (logged.base == logged.top ? 0 : span.value_or(test.length) / 2);
    set_true_depths(test, survey != nullptr);
    return with_steps(std::move(test), logged);
  }

  std::variant<WaterTest, std::string> with_steps(WaterTest test, const LoggedTest& logged) {
    const auto measured = [](const LoggedStep& step) {
      return step.rate && (step.gauge || step.effective);
    };
    const std::string quoted_words =
        logged.words.empty() ? "" : fmt::format(": \"{}\"", printable(logged.words, 200));
    if (std::none_of(logged.steps.begin(), logged.steps.end(), measured)) {
      test.logged.steps.clear();
      if (take_stated_value(test)) return test;
      return "it has no step with both a pressure and a flow, and no Lugeon value or permeability" +
             quoted_words;
    }
    test.bound = logged.flow_bound;
    const auto by_gauge = [](const LoggedStep& step) { return !step.effective; };
    if (!test.depth_problem.empty() && (logged.water_table || logged.gauge_in_stage) &&
        std::any_of(logged.steps.begin(), logged.steps.end(), by_gauge)) {
      return fmt::format("the water's head is not known: {}; give water_test.inclination",
                         test.depth_problem);
    }
    const std::optional<double> table = test.water_table;
    const std::optional<double> logged_height =
        logged.gauge_in_stage ? -test.depth.value_or(0) : logged.gauge_height;
    test.gauge_height = first(gauge_height, logged_height).value_or(0);
    line.height = test.gauge_height + (table ? std::min(*table, test.depth.value_or(*table)) : 0);
    for (const LoggedStep& step : logged.steps) {
      const std::size_t number = test.steps.size() + 1;
      if (!measured(step))
        return fmt::format("step {} lacks its pressure or its flow{}", number, quoted_words);
      const double flow = step.rate.value_or(0);
      water_table_unknown = water_table_unknown || (!step.effective && !table);
      assumed_submerged = assumed_submerged || (!step.effective && table && !test.depth);
      test.steps.push_back({step.effective.value_or(line.pressure_at_fracture(
                                step.gauge.value_or(0), flow, water_density)),
                            flow});
      if (test.steps.back().effective_pressure < 1 || flow < 0)
        return fmt::format("step {} has no effective pressure, or a flow under zero", number);
    }
    return test;
  }
};

}  // namespace

const Key water_test_key{.name = "water_test",
                         .description =
                             "A Lugeon value, the steps of one test, or a file of tests. Keys here "
                             "replace what a file says.",
                         .keys = water_keys};

WaterTests read_water_section(Section section, std::optional<double> site_inclination,
                              const FileReader& read, std::vector<std::string>& warnings) {
  const auto value = [&section](const Key& key) { return section.optional_quantity(key); };
  TestOverrides overrides{value(length),       value(hole_depth),  value(radius),
                          value(gauge_height), value(water_table), {}};
  if (const std::optional<double> angle =
          TestOverrides::first(value(inclination), site_inclination))
    overrides.survey = std::make_shared<HoleSurvey>(HoleSurvey{HolePath(*angle)});
  if (section.has(case_file::line_loss_key))
    overrides.line = case_file::read_line_loss(section.section(case_file::line_loss_key));
  WaterTests water{{}, {}, value(jrc), section[joints].integer(), overrides.water_table};
  if (section.has(pareto)) water.pareto = read_pareto(section.section(pareto));
  if (water.pareto && water.joints != 1)
    section[joints].fail("equal joints conflict with water_test.pareto", "Remove one of the two.");
  const bool filed = section.has(file);
  for (const LoggedTest& logged :
       filed ? read_file(section, read, warnings) : std::vector{read_own_test(section)}) {
    auto resolved = overrides.resolve(logged);
    if (auto* test = std::get_if<WaterTest>(&resolved)) {
      water.tests.push_back(std::move(*test));
    } else if (filed) {
      water.skipped.push_back({name_of(logged), std::get<std::string>(resolved)});
    } else {
      section.fail(std::get<std::string>(resolved),
                   "Check the steps, the water table and the line loss.");
    }
  }
  if (water.tests.empty()) {
    section[file].fail(
        "no test in this file can be worked out",
        water.skipped.empty()
            ? "It has no rows."
            : fmt::format("The first is {}: {}.", water.skipped[0].name, water.skipped[0].reason));
  }
  if (overrides.depth && water.tests.size() > 1)
    section[hole_depth].fail("this would move every test in the file",
                             "Give the depths in the file.");
  if (overrides.assumed_submerged)
    warnings.emplace_back(
        "The stage is taken to lie under the water table. If it is dry, give water_test.depth.");
  if (overrides.water_table_unknown)
    warnings.emplace_back(
        "The water's head is not known, so gauge pressures stand for effective ones, and the "
        "Lugeon values are too high. Give water_test.water_table.");
  for (std::string& warning : survey_warnings(water.tests)) warnings.push_back(std::move(warning));
  section.finish();
  return water;
}

}  // namespace site_file
}  // namespace groutflow
