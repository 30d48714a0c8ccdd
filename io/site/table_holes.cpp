#include "io/site/table_holes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// Returns the heading with the words of its unit added to `words`, as is needed for "Angle (deg
/// from vertical)".
Heading with_unit_words(const Heading& heading) {
  std::string text = heading.text + " " + heading.unit;
  std::replace_if(
      text.begin(), text.end(), [](char one) { return !is_letter(one); }, ' ');
  Heading all = heading;
  const std::string lower = lower_case(text);
  for (const std::string_view word : split(lower, ' ')) {
    if (!word.empty()) all.words.emplace_back(word);
  }
  return all;
}

/// How the numbers in a column of angles are to be read.
struct AngleConvention {
  double radians_per_unit = pi / 180;
  bool from_vertical = false;
  bool ambiguous = false;  ///< the heading does not say what they are measured from
  double sign = 1;         ///< of a hole that points down

  [[nodiscard]] double inclination(double number) const {
    const double angle = number * radians_per_unit;
    return from_vertical ? pi / 2 - std::abs(angle) : sign * angle;
  }
};

AngleConvention convention_of(const TableLayout& table, const Heading& column,
                              const std::vector<WaterRow>& rows) {
  const Heading heading = with_unit_words(column);
  if (heading.says("gon grad grads percent") || heading.unit.find('%') != std::string::npos)
    throw InputError(table.header, column.text, "this unit of angle is not read", "Give degrees.");
  AngleConvention convention;
  if (heading.says("rad radian radians")) convention.radians_per_unit = 1;
  const bool vertical = heading.says("vertical vert zenith plumb");
  const bool horizontal = heading.says("horizontal horiz");
  convention.from_vertical = vertical && !horizontal;
  convention.ambiguous = vertical ? horizontal : !horizontal && !heading.says("plunge");
  // Mines count a hole that points down as negative, and geologists as positive.
  if (std::none_of(rows.begin(), rows.end(), [](const WaterRow& row) { return row.angle > 0; }))
    convention.sign = -1;
  return convention;
}

double middle_of(const LoggedTest& test) {
  const double top = test.top.value_or(0);
  return (top + test.base.value_or(top + test.length.value_or(0))) / 2;
}

/// Each inclination holds from the base of the test above to that of its own.
HoleSurvey survey_from_tests(const std::multimap<double, double>& inclinations_by_base) {
  std::vector<HoleSection> sections;
  for (const auto& [base, inclination] : inclinations_by_base) {
    if (!sections.empty() && sections.back().inclination == inclination) {
      sections.back().base = base;
    } else {
      sections.push_back({sections.empty() ? 0 : sections.back().base, base, inclination});
    }
  }
  sections.back().base = infinity;
  const bool bends = sections.size() > 1;
  HoleSurvey survey = survey_of(std::move(sections));
  if (bends)
    survey.assumption =
        "Its inclination varies, and each is taken to hold up to the base of the test above. ";
  return survey;
}

void add_surveys_from_angles(std::vector<WaterRow>& rows, const TableLayout& table,
                             const Heading& column) {
  const AngleConvention convention = convention_of(table, column, rows);
  // Rows that name no hole are grouped into holes by their angle. A row with no angle takes the
  // last one given.
  std::vector<std::string> hole_of_row;
  std::map<std::string, std::multimap<double, double>> holes;
  std::optional<double> latest;
  for (const WaterRow& row : rows) {
    const LoggedTest& test = row.test;
    if (row.angle) latest = row.angle;
    hole_of_row.push_back(test.hole.empty() && latest ? fmt::format("\n{}", *latest)
                                                      : lower_case(test.hole));
    if (!row.angle) continue;
    holes[hole_of_row.back()].emplace(std::max(test.base.value_or(middle_of(test)), 0.0),
                                      convention.inclination(*row.angle));
  }
  HoleSurveys surveys;
  for (const auto& [hole, inclinations] : holes) {
    HoleSurvey survey = survey_from_tests(inclinations);
    const auto either_way = [](const auto& one) { return std::abs(one.second - pi / 4) < 1e-9; };
    if (convention.ambiguous &&
        !std::all_of(inclinations.begin(), inclinations.end(), either_way)) {
      survey.assumption += fmt::format(
          "The column \"{}\" is ambiguous, and is read as the hole's angle from the horizontal: "
          "add "
          "\"from horizontal\" or \"from vertical\" to its heading.",
          printable(column.text));
    }
    surveys[hole] = std::make_shared<HoleSurvey>(std::move(survey));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].test.survey = surveys[hole_of_row[i]];
}

/// A straight hole through the middle of the test.
HoleSurvey survey_from_depths(double along, double vertical) {
  constexpr double rounding = 0.05;  // m
  if (along <= 0 || std::abs(vertical) > along + rounding)
    return {HolePath(), "its vertical depth is more than its depth along the hole"};
  return {HolePath(std::asin(std::clamp(vertical / along, -1.0, 1.0)))};
}

}  // namespace

bool names_inclination(const Heading& heading) {
  const bool of_something_else = heading.says(
      "joint joints fracture fractures bedding foliation fault core alpha beta cone friction "
      "direction azimuth bearing water meter");
  return !of_something_else && !heading.measures(kinds::length) &&
         (heading.says("inclination incl inc dip plunge angle rake tilt zenith") ||
          (heading.says("deviation") && with_unit_words(heading).says("vertical vert")));
}

bool names_vertical_depth(const Heading& heading) {
  return heading.says("tvd vertical true") && heading.measures(kinds::length);
}

void add_surveys(std::vector<WaterRow>& rows, const TableLayout& table,
                 const WaterColumns& columns) {
  const WaterColumns::Column position = columns.top ? columns.top : columns.depth;
  if (position && names_vertical_depth(table.headings[*position])) return;
  if (columns.inclination)
    add_surveys_from_angles(rows, table, table.headings[*columns.inclination]);
  for (WaterRow& row : rows) {
    if (!row.vertical_depth || !row.test.top) continue;
    row.test.survey =
        std::make_shared<HoleSurvey>(survey_from_depths(middle_of(row.test), *row.vertical_depth));
  }
}

}  // namespace groutflow
