#pragma once

#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// One quantity at every time step, as result files and Python give it.
struct HistoryColumn {
  const char* name;
  const char* units;
  const char* description;
  std::vector<double> values;
  bool integer = false;  ///< the values are codes
};

/// The columns that apply to the case.
std::vector<HistoryColumn> history_columns(const Case& c, const std::vector<Sample>& history);

}  // namespace groutflow
