#include "solver/radial/solve.hpp"

#include <chrono>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "solver/radial/run.hpp"

// Chooses the meshes that a case is run on.
namespace groutflow {
namespace radial {
namespace {

/// The case for the last run. Steps go with the cube root of the tolerance.
Case refined(Case c, const std::vector<double>& density) {
  Numerics& numerics = c.numerics;
  if (!density.empty())
    numerics.cells = static_cast<int>(std::reduce(density.begin(), density.end()));
  numerics.cells *= numerics.refinement;
  numerics.tolerance /= std::pow(numerics.refinement, 3);
  numerics.adapt = false;
  return c;
}

/// Whether two meshes differ by so much that, at first order, the finer is still out by 1 %.
bool far_apart(const RunResult& coarse, const RunResult& fine) {
  if (!completed(fine.stop_reason) || fine.stop_reason == StopReason::runaway) return false;
  const double most = 0.01 * std::max(1.0 * fine.radial_cells / coarse.radial_cells - 1, 0.5);
  const auto apart = [most](double a, double b) { return std::abs(a - b) > most * b; };
  const Sample& rough = coarse.history.back();
  const Sample& close = fine.history.back();
  // Grout nears its rest without end, so the time of a refusal says little.
  return apart(rough.radius, close.radius) ||
         (fine.stop_reason != StopReason::refusal && apart(rough.time, close.time));
}

RunResult run_on_fit_mesh(Case c, const Ranks& ranks, const Observer& observer) {
  if (!c.numerics.adapt) return run_on_mesh(refined(c, {}), ranks, observer).result;
  // Where elastic walls press on grout that has set, or suction pinches a crack's tip, convergence
  // can hang on just where the faces stand. Another mesh is then tried.
  const bool elastic = c.fracture.non_local();
  MeshRun first =
      run_on_mesh(c, ranks, observer,
                  {.budget = elastic ? IterationBudget{.unsolved = 70} : IterationBudget{}});
  if (first.result.stop_reason == StopReason::failed && elastic) {
    c.numerics.cells -= c.numerics.cells / 5;
    const int lost = first.result.newton_iterations;
    first = run_on_mesh(c, ranks, observer);
    first.result.newton_iterations += lost;
    first.result.mesh_in_doubt = true;
  }
  const bool asked = c.numerics.refinement > 1;
  if (!completed(first.result.stop_reason) || (first.density.empty() && !asked))
    return std::move(first.result);

  const int spent = first.result.newton_iterations;
  const IterationBudget budget = asked ? IterationBudget{} : IterationBudget{4000 + 6 * spent, 70};
  RunResult second = run_on_mesh(refined(c, first.density), ranks, observer,
                                 {first.density, budget, first.start_up})
                         .result;
  second.newton_iterations += spent;
  if (asked) return second;
  if (second.stop_reason != StopReason::failed) {
    second.mesh_in_doubt = far_apart(first.result, second);
    return second;
  }
  first.result.newton_iterations = second.newton_iterations;
  first.result.mesh_in_doubt = true;
  return std::move(first.result);
}

/// Until it is jacked a joint is rigid, so a short run of a rigid one finds an early onset closely.
void time_early_jacking(Case c, const Ranks& ranks, RunResult& result) {
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  const double start = first_flow_time(periods, c.entry_pressure()).value_or(0);
  if (result.jacking_time.value_or(infinity) > start + instant || !c.fracture.deforms() ||
      c.stop.jacking)
    return;
  c = bare(std::move(c));
  if (!c.fracture.behaviour().opens_before_jacking) c.fracture.walls = Rigid{};
  c.stop.time = start + 1000 * instant;
  c.stop.jacking = true;
  c.numerics.cells = std::max(16, ranks.size());
  const RunResult onset = run_on_mesh(c, ranks, {}, {.plotted = false}).result;
  const bool at_once = onset.steps == 1;
  if (onset.stop_reason == StopReason::jacking && !at_once)
    result.jacking_time = onset.jacking_time;
}

}  // namespace
}  // namespace radial

RunResult solve_radial(const Case& c, const Ranks& ranks, const Observer& observer) {
  if (c.plane)
    throw std::invalid_argument("this case has a plane, so call solve() and not solve_radial()");
  const auto started = std::chrono::steady_clock::now();
  RunResult result = radial::run_on_fit_mesh(c, ranks, observer);
  radial::time_early_jacking(c, ranks, result);
  result.solve_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return result;
}

}  // namespace groutflow
