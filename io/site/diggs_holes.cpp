#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/site/hole_survey.hpp"
#include "io/table/diggs.hpp"
#include "io/text/display.hpp"

// DIGGS measures a plunge up from the horizontal, so a hole from the surface has a negative one. A
// centre line's third coordinate is an elevation, and its units are those of a reference system
// that the file only names.
namespace groutflow {
namespace {

/// A hole's stated plunge may differ from its centre line by this much without a warning.
constexpr double angle_tolerance = 3 * pi / 180;

struct CentreLine {
  std::vector<HoleSection> sections;  ///< in the unit of the coordinates
  double length = 0;
  double drop = 0;              ///< from the collar to the end
  double offset = 0;            ///< the horizontal lengths, summed
  bool may_be_degrees = false;  ///< of latitude and longitude
};

/// Returns nothing unless the hole has a centre line in three dimensions. Throws ValueError.
std::optional<CentreLine> read_centre_line(const XmlNode& borehole) {
  const XmlNode* owner = borehole.child("centerLine");
  const XmlNode* extent = owner != nullptr ? owner->first("LinearExtent") : nullptr;
  const XmlNode* list = owner != nullptr ? owner->first("posList") : nullptr;
  if (list == nullptr) return std::nullopt;
  std::string_view dimension = list->attribute("srsDimension");
  if (dimension.empty() && extent != nullptr) dimension = extent->attribute("srsDimension");
  const std::vector<std::string_view> words = diggs::words_in(*list);
  if ((!dimension.empty() && dimension != "3") || words.size() % 3 != 0) return std::nullopt;

  const auto number = [&words](std::size_t i) { return read_quantity(words[i], kinds::number); };
  CentreLine line;
  for (std::size_t i = 3; i < words.size(); i += 3) {
    const double offset = std::hypot(number(i) - number(i - 3), number(i + 1) - number(i - 2));
    const double drop = number(i - 1) - number(i + 2);
    const double length = std::hypot(offset, drop);
    if (length == 0) continue;
    line.sections.push_back({line.length, line.length + length, std::atan2(drop, offset)});
    line.length += length;
    line.drop += drop;
    line.offset += offset;
  }
  if (line.sections.empty()) return std::nullopt;
  line.may_be_degrees =
      line.offset < 0.02 && std::abs(number(0)) <= 180 && std::abs(number(1)) <= 180;
  return line;
}

/// The metres in a unit of the coordinates. Nothing if they do not seem to share a unit of length.
std::optional<double> coordinate_unit(const CentreLine& line, std::optional<double> total_depth,
                                      double along_hole) {
  if (!total_depth) return line.may_be_degrees ? std::nullopt : std::optional(along_hole);
  for (const double unit : {1.0, 0.3048}) {
    if (std::abs(line.length * unit / *total_depth - 1) < 0.01) return unit;
  }
  return std::nullopt;
}

std::string degrees(double angle) { return display::number(angle * 180 / pi) + " deg"; }

HoleSurvey from_centre_line(CentreLine line, double unit, std::optional<double> plunge) {
  for (HoleSection& section : line.sections) {
    section.top *= unit;
    section.base *= unit;
  }
  if (line.sections.size() == 1) line.sections.front().base = infinity;
  const double at_collar = line.sections.front().inclination;
  HoleSurvey survey = survey_of(std::move(line.sections));
  if (plunge && std::abs(at_collar + *plunge) > angle_tolerance) {
    survey.assumption = fmt::format(
        "Its centre line is used, which starts with a plunge of {} and not the stated {}.",
        degrees(-at_collar), degrees(*plunge));
  }
  return survey;
}

HoleSurvey from_plunge(double plunge, bool line_descends) {
  if (plunge <= 0 || !line_descends) return survey_of({{0, infinity, -plunge}});
  HoleSurvey survey = survey_of({{0, infinity, plunge}});
  if (!survey.path.vertical()) {
    survey.assumption = fmt::format(
        "In DIGGS its plunge of {} points up, but its centre line descends, so it is read as down.",
        degrees(plunge));
  }
  return survey;
}

}  // namespace

HoleSurvey read_diggs_survey(const XmlNode& borehole, double metres_per_unit) {
  std::optional<double> plunge;
  try {
    plunge = diggs::measure(borehole.child("plunge"), kinds::angle);
  } catch (const InputError&) {
    return {HolePath(), "its hole's plunge is not a number with a unit of angle"};
  }
  std::optional<CentreLine> line;
  std::optional<double> total_depth;
  try {
    line = read_centre_line(borehole);
    total_depth = diggs::measure(borehole.child("totalMeasuredDepth"), kinds::length);
  } catch (const InputError&) {  // the centre line then goes unchecked
  } catch (const ValueError&) {
    if (!plunge) return {HolePath(), "its hole's centre line is not a list of numbers"};
  }
  // DIGGS requires a centre line, so a vertical one may be a placeholder, and a stated plunge
  // overrides it.
  if (line && line->offset > 0) {
    if (const std::optional<double> unit = coordinate_unit(*line, total_depth, metres_per_unit))
      return from_centre_line(*line, *unit, plunge);
    if (!plunge) {
      return {HolePath(),
              "its hole has no plunge, and the centre line is in degrees or is not as long as the "
              "hole"};
    }
  }
  if (plunge) return from_plunge(*plunge, line && line->drop > 0);
  return {HolePath(line && line->drop < 0 ? -pi / 2 : pi / 2)};
}

}  // namespace groutflow
