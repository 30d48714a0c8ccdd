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
  bool physical = true;  ///< and not a measure of the solve, or a place
  /// A journal holds the columns of its first format by their position, and later ones by name.
  bool named = false;
};

/// The numbers of a row, in order, with room for so many probes. The named ones come last.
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
/// Those for the named columns, where they apply.
std::map<std::string, double> named_numbers(const Case& c, const RunResult& result);

/// A result of a run, which is NaN where it does not apply.
using Figure = std::pair<Column, double>;

/// Those that every run has.
std::vector<Figure> common_figures(const Case& c, const RunResult& result);
/// Those, and then the plane's, the probes' and the named ones.
std::vector<Figure> result_figures(const Case& c, const RunResult& result);

}  // namespace groutflow
