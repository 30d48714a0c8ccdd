#include "io/site/hole_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"

namespace groutflow {

HoleSurvey survey_of(std::vector<HoleSection> sections) {
  constexpr std::size_t most_sections = 20'000;
  if (sections.empty()) return {HolePath()};
  if (sections.size() > most_sections)
    return {HolePath(), fmt::format("its hole has more than {} sections", most_sections)};
  for (const HoleSection& section : sections) {
    if (std::abs(section.inclination) > pi / 2 + 1e-4) {
      return {HolePath(), fmt::format("its hole's inclination of {} deg is more than a right angle",
                                      display::number(section.inclination * 180 / pi))};
    }
    if (section.top < 0 || section.base < section.top)
      return {HolePath(), "a section of its hole begins above the collar, or ends above its top"};
  }
  return {HolePath(std::move(sections))};
}

}  // namespace groutflow
