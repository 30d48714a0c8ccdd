#include <fmt/format.h>

#include <algorithm>

#include "io/site/hole_survey.hpp"
#include "io/table/ags.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

// AGS measures an inclination down from the horizontal, and every depth along the hole.
namespace groutflow {
namespace {

class Row {
 public:
  Row(const AgsGroup& group, std::size_t row) : group_(group), row_(row) {}

  [[nodiscard]] std::string_view text(std::string_view heading) const {
    const std::optional<std::size_t> column = group_.column(heading);
    return column ? trimmed(group_.cells.columns[*column][row_]) : "";
  }

  /// Returns the value in SI. A heading with no unit takes that of the AGS data dictionary. Throws
  /// ValueError.
  [[nodiscard]] std::optional<double> value(std::string_view heading, const Kind& kind) const {
    const std::string_view cell = text(heading);
    if (cell.empty()) return std::nullopt;
    if (&kind == &kinds::angle && lower_case(cell) == "vertical") return pi / 2;
    if (!read_number(cell).rest.empty()) return read_quantity(cell, kind);
    const std::string& unit = group_.layout.headings[group_.column(heading).value_or(0)].unit;
    return read_quantity(fmt::format("{} {}", cell, unit.empty() ? kind.usual_unit() : unit), kind);
  }

 private:
  const AgsGroup& group_;
  std::size_t row_;
};

/// A section with no base reaches to the next one.
void close_open_sections(std::vector<HoleSection>& sections) {
  std::stable_sort(sections.begin(), sections.end(),
                   [](const HoleSection& a, const HoleSection& b) { return a.top < b.top; });
  double next_top = infinity;
  for (std::size_t i = sections.size(); i-- > 1;) {
    if (sections[i].top > sections[i - 1].top) next_top = sections[i].top;
    if (sections[i - 1].base == infinity) sections[i - 1].base = next_top;
  }
}

/// Adds the holes of a group that are not yet among the `surveys`.
void add_group(HoleSurveys& surveys, const std::shared_ptr<const Source>& source,
               std::string_view name) {
  const std::string inclination = fmt::format("{}_INCL", name);
  if (lower_case(source->text).find(lower_case(inclination)) == std::string::npos) return;
  const std::optional<AgsGroup> group = read_ags_group(source, name, inclination);
  if (!group) return;
  std::map<std::string, std::vector<HoleSection>> holes;
  for (std::size_t i = 0; i < group->cells.offsets.size(); ++i) {
    const Row row(*group, i);
    const std::string hole =
        lower_case(printable(row.text(group->column("LOCA_ID") ? "LOCA_ID" : "HOLE_ID"), 200));
    try {
      const std::optional<double> angle = row.value(inclination, kinds::angle);
      if (!angle) continue;
      holes[hole].push_back({row.value("HORN_TOP", kinds::length).value_or(0),
                             row.value("HORN_BASE", kinds::length).value_or(infinity), *angle});
    } catch (const ValueError& error) {
      const std::string problem = fmt::format("in the {} row of its hole, at line {}, {}", name,
                                              group->cells.where(i).line(), error.what());
      surveys.try_emplace(hole, std::make_shared<HoleSurvey>(HoleSurvey{HolePath(), problem}));
    }
  }
  for (auto& [hole, sections] : holes) {
    close_open_sections(sections);
    surveys.try_emplace(hole, std::make_shared<HoleSurvey>(survey_of(std::move(sections))));
  }
}

}  // namespace

HoleSurveys read_ags_surveys(const std::shared_ptr<const Source>& source) {
  HoleSurveys surveys;
  for (const std::string_view group : {"HORN", "HOLE", "LOCA"}) add_group(surveys, source, group);
  return surveys;
}

}  // namespace groutflow
