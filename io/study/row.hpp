#pragma once

#include <string>
#include <utility>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

struct Column {
  std::string name;
  std::string units;
  bool physical = true;  ///< and not a measure of the solve
};

/// The numbers of a row, in order, with room for so many probes.
std::vector<Column> result_columns(std::size_t probes, bool planar = false);

/// What one case of a study gave.
struct Row {
  std::size_t index = 0;
  std::string status;  ///< ok, failed or invalid
  std::string stop_reason;
  std::string warnings;
  std::string message;          ///< why it is not ok
  std::vector<double> numbers;  ///< by result_columns(); NaN or absent where there is none
};

/// The numbers of a completed run.
std::vector<double> result_numbers(const Case& c, const RunResult& result);

/// A result of a run, which is NaN where it does not apply.
using Figure = std::pair<Column, double>;

/// Those that every run has.
std::vector<Figure> common_figures(const Case& c, const RunResult& result);
/// Those, and then the plane's and the probes'.
std::vector<Figure> result_figures(const Case& c, const RunResult& result);

}  // namespace groutflow
