#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "workflows/verify/benchmarks.hpp"

namespace groutflow::verify {

inline constexpr double mass_tolerance = 1e-9;
inline constexpr double least_order = 1.7;

struct Comparison {
  std::string quantity;
  double computed = 0;
  double reference = 0;
  double tolerance = 0;

  [[nodiscard]] double error() const { return computed / reference - 1; }
  [[nodiscard]] bool passed() const;
};

struct Outcome {
  std::string name;
  std::string file;
  std::vector<Comparison> comparisons;  ///< at default settings
  double mass_error = 0;
  bool with_orders = true;
  /// The observed orders. They are empty where none was measured, or where the scheme is exact.
  std::optional<double> space_order;
  std::optional<double> time_order;
  bool combined_order = false;  ///< cells and steps were refined at once: the orders are equal
  std::string failure;          ///< why a run gave no answer

  [[nodiscard]] bool passed() const;
};

/// Collective.
Outcome run_benchmark(const Benchmark& benchmark, const Ranks& ranks);

std::string plain_report(const std::vector<Outcome>& outcomes);
std::string json_report(const std::vector<Outcome>& outcomes);

}  // namespace groutflow::verify
