#include "workflows/verify/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/case/case_file.hpp"
#include "solver/solve.hpp"

namespace groutflow::verify {
namespace {

/// Relative differences below this come from the nonlinear solves, not from the discretisation.
constexpr double noise = 1e-7;

struct RunFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

RunResult solved(const Case& c, const Ranks& ranks) {
  RunResult result = solve(c, ranks);
  if (!completed(result.stop_reason)) throw RunFailure(result.remark);
  return result;
}

Case case_of(const Benchmark& benchmark, const std::vector<std::string>& more = {}) {
  std::vector<std::string> overrides = benchmark.overrides;
  overrides.insert(overrides.end(), more.begin(), more.end());
  Case c = parse_case(shipped_case(benchmark.file), benchmark.file, overrides).definition;
  if (benchmark.prepare) benchmark.prepare(c);
  return c;
}

/// The observed order of convergence from three runs, each twice as fine as the last. It needs no
/// reference value, so a reference with few digits cannot spoil it.
template <class Refined>
std::optional<double> observed_order(const Measure& measure, const Ranks& ranks,
                                     const Refined& refined) {
  std::array<double, 3> values{};
  int fineness = 1;
  for (double& value : values) {
    Case c = refined(fineness);
    c.output.snapshots = 0;
    c.numerics.adapt = c.numerics.estimate_error = false;
    value = measure(c, solved(c, ranks));
    fineness *= 2;
  }
  const double coarse = std::abs(values[1] / values[0] - 1);
  const double fine = std::abs(values[2] / values[1] - 1);
  if (std::max(coarse, fine) < noise) return std::nullopt;
  return std::log2(coarse / fine);
}

void add_radial_orders(const Benchmark& benchmark, const Case& c, const Measure& measure,
                       const Ranks& ranks, Outcome& outcome) {
  const auto with = [&c](int cells, double step_fraction) {
    Case refined = c;
    refined.numerics.cells = cells;
    refined.numerics.step_fraction = step_fraction;
    return refined;
  };
  // A crack's cost is cubic in the cell count.
  const int coarsest = benchmark.order_cells.value_or(c.cracks() ? 20 : 32);
  outcome.space_order =
      observed_order(measure, ranks, [&](int fineness) { return with(coarsest * fineness, 0.4); });
  outcome.time_order = observed_order(
      measure, ranks, [&](int fineness) { return with(16, std::pow(1.12, 1.0 / fineness) - 1); });
}

/// A planar step moves the front by a share of a cell, so the steps are refined with the cells.
void add_planar_order(const Benchmark& benchmark, double cell, const Measure& measure,
                      const Ranks& ranks, Outcome& outcome) {
  outcome.combined_order = true;
  outcome.space_order = outcome.time_order = observed_order(measure, ranks, [&](int fineness) {
    return case_of(benchmark, {fmt::format("plane.cell={:e} m", cell / fineness)});
  });
}

}  // namespace

bool Comparison::passed() const { return std::abs(error()) <= tolerance; }

bool Outcome::passed() const {
  return failure.empty() && mass_error <= mass_tolerance &&
         space_order.value_or(least_order) >= least_order &&
         time_order.value_or(least_order) >= least_order &&
         std::all_of(comparisons.begin(), comparisons.end(), std::mem_fn(&Comparison::passed));
}

Outcome run_benchmark(const Benchmark& benchmark, const Ranks& ranks) {
  const Case c = case_of(benchmark);
  const std::vector<Expectation> expectations = benchmark.expectations(c);
  Outcome outcome;
  outcome.name = benchmark.name;
  outcome.file = benchmark.file;
  try {
    const RunResult result = solved(c, ranks);
    for (const Expectation& one : expectations) {
      outcome.comparisons.push_back(
          {one.quantity, one.measure(c, result), one.reference, one.tolerance});
    }
    outcome.mass_error = result.mass_error();

    outcome.with_orders = benchmark.with_orders;
    if (!benchmark.with_orders) return outcome;
    const Measure& measure = benchmark.order_of ? benchmark.order_of : expectations.front().measure;
    if (c.plane) {
      add_planar_order(benchmark, c.plane->grid.cell, measure, ranks, outcome);
    } else {
      add_radial_orders(benchmark, c, measure, ranks, outcome);
    }
  } catch (const RunFailure& failure) {
    outcome.failure = failure.what();
  }
  return outcome;
}

}  // namespace groutflow::verify
