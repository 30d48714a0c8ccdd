#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// A field of a profile, as result files name it.
struct ProfileField {
  std::string name;
  std::string units;
  std::string description;
  std::vector<double> Profile::*values;
};

/// The physical fields: all but the radius and the area.
std::vector<ProfileField> profile_fields(const Case& c);

}  // namespace groutflow
