#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

// Cases whose answers are known from closed forms or from independent methods.
namespace groutflow::verify {

using Measure = std::function<double(const Case&, const RunResult&)>;

struct Expectation {
  std::string quantity;
  Measure measure;
  double reference = 0;
  double tolerance = 0;  ///< relative
};

struct Benchmark {
  std::string name;
  std::string file;  ///< under cases/
  std::vector<std::string> overrides;
  /// The references for the case.
  std::function<std::vector<Expectation>(const Case&)> expectations;
  bool with_orders = true;
  /// The quantity whose order of convergence is measured. By default it is the first expectation's.
  Measure order_of{};
  /// Changes the case in a way that a case file cannot, such as setting an analytic aperture field.
  std::function<void(Case&)> prepare{};
  std::optional<int> order_cells{};  ///< of the coarsest mesh for the order, if not the usual
};

std::vector<Benchmark> benchmarks();

/// The text of a file under cases/, as it stood when the program was built.
std::string_view shipped_case(std::string_view file);

}  // namespace groutflow::verify
