#pragma once

#include "workflows/fit/fit.hpp"
#include "workflows/fit/objective.hpp"

namespace groutflow {

/// The warnings on a fit's reliability, the most important first.
std::vector<std::string> fit_warnings(const Objective& objective, const FieldTest& test,
                                      const Fit& fit);

}  // namespace groutflow
