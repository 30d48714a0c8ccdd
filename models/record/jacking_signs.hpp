#pragma once

#include <vector>

#include "models/case.hpp"
#include "models/record/record.hpp"

namespace groutflow {

/// A stretch of a record, with the smoothed rate and pressure at its ends.
struct JackingSign {
  double start = 0;
  double end = 0;
  double first_rate = 0;
  double last_rate = 0;
  double first_pressure = 0;
  double last_pressure = 0;
};

/// Where the flow rises by a tenth, and by far more than its noise, while the pressure holds or
/// falls. A fracture of fixed aperture only ever gets harder to pump into, so it cannot do that.
/// The pressure must be one that could open a fracture in that ground.
std::vector<JackingSign> jacking_signs(const Record& record, const Ground& ground = {});

}  // namespace groutflow
