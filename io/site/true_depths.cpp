#include "io/site/true_depths.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"

namespace groutflow::site_file {
namespace {

HolePath path_of(const WaterTest& test) {
  return test.logged.survey ? test.logged.survey->path : HolePath();
}

double base_of(const WaterTest& test) {
  return test.depth_along_hole.value_or(0) + test.length / 2;
}

std::string hole_name(const WaterTest& test) {
  return test.logged.hole.empty() ? "The hole" : "Hole " + test.logged.hole;
}

void add_once(std::vector<std::string>& warnings, std::string warning) {
  if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
    warnings.push_back(std::move(warning));
}

/// The path that all the tests' holes share down to a stage.
HolePath common_path(const std::vector<WaterTest>& tests, const StageValues& stage, double along) {
  HolePath first = path_of(tests.front());
  for (const WaterTest& test : tests) {
    const double apart =
        std::abs(path_of(test).vertical_depth(along) - first.vertical_depth(along));
    if (test.depth_problem.empty() && apart <= 1e-3 * along) continue;
    throw InputError(
        stage.where, "stages.inclination",
        test.depth_problem.empty()
            ? "the hole of this stage is ambiguous: those of the water tests differ in inclination"
            : fmt::format("the hole of this stage is not known: for {}, {}", test.name(),
                          test.depth_problem),
        "Choose one hole with water_test.hole, or give inclination (90 deg is vertical).");
  }
  return first;
}

}  // namespace

void set_true_depths(WaterTest& test, bool stated) {
  const HolePath path = path_of(test);
  if (test.logged.survey) test.depth_problem = test.logged.survey->problem;
  if (test.depth_problem.empty() && !stated && !path.descends_to(base_of(test)))
    test.depth_problem =
        "by the file its hole is level or rises, which may stand for a hole that points down";
  if (!test.depth_problem.empty()) return;

  test.water_table = test.logged.water_table;
  if (test.water_table > 0 && !test.logged.vertical_water_table)
    test.water_table = path.vertical_depth(test.water_table.value_or(0));
  if (!test.depth_along_hole) return;
  const double along = *test.depth_along_hole;
  test.depth = path.vertical_depth(along);
  test.inclination = path.inclination_at(along);
  test.vertical_range = std::minmax(
      {path.vertical_depth(along - test.length / 2), path.vertical_depth(along + test.length / 2)});
}

std::vector<std::string> survey_warnings(const std::vector<WaterTest>& tests) {
  constexpr std::size_t most_warnings = 100;
  std::vector<std::string> warnings;
  std::set<std::string_view> unsurveyed;
  bool any_inclined = false;
  for (const WaterTest& test : tests) {
    if (warnings.size() >= most_warnings) break;
    const HoleSurvey* survey = test.logged.survey.get();
    if (survey == nullptr) {
      unsurveyed.insert(test.logged.hole.empty() ? std::string_view("unnamed") : test.logged.hole);
      continue;
    }
    const auto warn = [&](std::string_view what) {
      add_once(warnings, fmt::format("{}: {}", hole_name(test), trimmed(what)));
    };
    if (!test.depth_problem.empty()) {
      warnings.push_back(fmt::format("{}: the vertical depth is not known: {}. {}", test.name(),
                                     test.depth_problem, inclination_remedy));
      continue;
    }
    if (!survey->assumption.empty()) warn(survey->assumption);
    if (survey->path.vertical()) continue;
    any_inclined = true;
    if (const std::optional<double> from = survey->path.first_assumed(base_of(test))) {
      warn(fmt::format(
          "From {} along it, its sections leave a gap or overlap. The flatter of those that meet "
          "there is used.",
          display::metres(*from)));
    }
    if (test.logged.water_table > 0 && !test.logged.vertical_water_table) {
      warn(
          "The file's water level is taken as measured along the hole. If it is a vertical depth, "
          "give it as water_test.water_table.");
    }
  }
  if (any_inclined && !unsurveyed.empty()) {
    warnings.push_back(fmt::format(
        "The file gives no inclination for these holes, which are taken as vertical: {}.",
        printable(listed({unsurveyed.begin(), unsurveyed.end()}, "and"), 400)));
  }
  return warnings;
}

void set_true_depth(StageValues& stage, const std::optional<WaterTests>& water,
                    std::vector<std::string>& warnings) {
  const double along = stage.depth_along_hole.value_or(0);
  HolePath path(stage.inclination.value_or(pi / 2));
  if (!stage.inclination && water) {
    path = common_path(water->tests, stage, along);
    if (!path.vertical()) {
      add_once(warnings,
               "The depths of the stages are taken along the inclined hole of the water tests. If "
               "they are vertical depths, give each stage inclination: 90 deg.");
    }
  }
  stage.depth = path.vertical_depth(along);
  stage.inclination = path.inclination_at(along);
  if (stage.depth <= 0) refuse_stage_above_collar(stage.where);
}

}  // namespace groutflow::site_file

namespace groutflow {

void refuse_stage_above_collar(const Location& where) {
  throw InputError(where, "stages",
                   "this stage is not below the collar of its hole, so its cover is not known",
                   "List the stage with its depth below the surface, and inclination: 90 deg.");
}

}  // namespace groutflow
