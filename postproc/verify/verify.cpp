#include "postproc/verify/verify.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/case/case_file.hpp"
#include "solver/planar/solve.hpp"

namespace groutflow::verify {
namespace {

/// Differences under this, relatively, are those of the nonlinear solves and not of the scheme.
constexpr double noise = 1e-7;

struct RunFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

RunResult solved(const Case& c, const Ranks& ranks) {
  RunResult result = solve(c, ranks);
  if (!completed(result.stop_reason)) throw RunFailure(result.remark);
  return result;
}

/// The order from three runs, each twice as fine as the last. It needs no reference value, so it
/// is not spoilt by one with few digits.
template <class Refine>
std::optional<double> observed_order(Case c, const Measure& measure, const Ranks& ranks,
                                     const Refine& refine) {
  c.output.snapshots = 0;
  std::array<double, 3> values{};
  int fineness = 1;
  for (double& value : values) {
    c.numerics.adapt = false;
    refine(c.numerics, fineness);
    value = measure(c, solved(c, ranks));
    fineness *= 2;
  }
  const double coarse = std::abs(values[1] / values[0] - 1);
  const double fine = std::abs(values[2] / values[1] - 1);
  if (std::max(coarse, fine) < noise) return std::nullopt;
  return std::log2(coarse / fine);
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
  const Case c =
      parse_case(shipped_case(benchmark.file), benchmark.file, benchmark.overrides).definition;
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
    const int coarsest = c.cracks() ? 20 : 32;  // a crack's cost goes with the cube
    const Measure& measure = benchmark.order_of ? benchmark.order_of : expectations.front().measure;
    outcome.space_order =
        observed_order(c, measure, ranks, [coarsest](Numerics& numerics, int fineness) {
          numerics.cells = coarsest * fineness;
          numerics.step_fraction = 0.4;
        });
    outcome.time_order = observed_order(c, measure, ranks, [](Numerics& numerics, int fineness) {
      numerics.cells = 16;
      numerics.step_fraction = std::pow(1.12, 1.0 / fineness) - 1;
    });
  } catch (const RunFailure& failure) {
    outcome.failure = failure.what();
  }
  return outcome;
}

}  // namespace groutflow::verify
