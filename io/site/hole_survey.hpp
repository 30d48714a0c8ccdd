#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "models/design/hole_path.hpp"

// What files say of the directions of their holes: docs/guides/inclined-holes.md.
namespace groutflow {

struct XmlNode;

struct HoleSurvey {
  HolePath path;
  std::string problem{};     ///< why the file does not settle the path, if it does not
  std::string assumption{};  ///< what had to be assumed, as a sentence for a warning
};

/// By the hole's name, in lower case.
using HoleSurveys = std::map<std::string, std::shared_ptr<const HoleSurvey>>;

/// Checks the sections, whose inclinations are angles below the horizontal, and builds the survey.
/// An empty list gives a vertical hole.
HoleSurvey survey_of(std::vector<HoleSection> sections);

/// Reads the AGS group HORN, or else HOLE_INCL or LOCA_INCL. Throws InputError if one of those
/// groups is malformed.
HoleSurveys read_ags_surveys(const std::shared_ptr<const Source>& source);

/// From a Borehole's plunge and centre line. `metres_per_unit` is that of positions along the hole.
HoleSurvey read_diggs_survey(const XmlNode& borehole, double metres_per_unit);

}  // namespace groutflow
