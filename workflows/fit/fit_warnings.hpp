#pragma once

#include "workflows/fit/fit.hpp"
#include "workflows/fit/objective.hpp"

namespace groutflow {

/// What limits the trust that a fit deserves, the weightiest first.
std::vector<std::string> fit_warnings(const Objective& objective, const FieldTest& test,
                                      const Fit& fit);

}  // namespace groutflow
