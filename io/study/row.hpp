#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

struct Column {
  std::string name;
  std::string units;
  bool physical = true;  ///< false for solver diagnostics and for positions
  /// Whether the journal stores this column as name=value. The others are stored by position.
  bool named = false;
};

/// The numeric columns of a row, in order, for that many probes. The named columns come last.
std::vector<Column> result_columns(std::size_t probes, bool planar = false);

/// What one case of a study gave.
struct Row {
  std::size_t index = 0;
  std::string status;  ///< ok, failed or invalid
  std::string stop_reason;
  std::string warnings;
  std::string message;          ///< why it is not ok
  std::vector<double> numbers;  ///< by result_columns(); NaN or absent where there is none
  std::map<std::string, double> named{};  ///< those of the named columns
};

/// The numbers of a completed run, for the columns that go by position.
std::vector<double> result_numbers(const Case& c, const RunResult& result);
/// The numbers of a completed run for the named columns, leaving out those that do not apply.
std::map<std::string, double> named_numbers(const Case& c, const RunResult& result);

/// A result of a run, which is NaN where it does not apply.
using Figure = std::pair<Column, double>;

/// The results that radial and planar runs share.
std::vector<Figure> common_figures(const Case& c, const RunResult& result);
/// common_figures(), followed by the planar results, the probes' readings and the named columns.
std::vector<Figure> result_figures(const Case& c, const RunResult& result);

}  // namespace groutflow
