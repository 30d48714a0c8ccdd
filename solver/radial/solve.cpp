#include "solver/radial/solve.hpp"

#include <chrono>
#include <cmath>
#include <stdexcept>

#include "models/joints.hpp"
#include "models/pump/filling.hpp"
#include "solver/petsc/log.hpp"
#include "solver/radial/richardson.hpp"
#include "solver/radial/run.hpp"

// Chooses the meshes that a case is run on. The case's own mesh comes first, and then one with half
// the cells, for the error estimate. While that is too large, the cells are doubled.
namespace groutflow {
namespace radial {
namespace {

/// The case on another mesh. The error of the steps goes with their tolerance, so scaling that with
/// the square of the cells' size keeps both errors in proportion.
Case with_cells(Case c, int cells) {
  c.numerics.tolerance *= std::pow(1.0 * c.numerics.cells / cells, 2);
  c.numerics.cells = cells;
  return c;
}

/// For numerics.refinement, which divides the length of the steps too. That goes with the cube root
/// of the tolerance, so their error falls faster than the cells'.
Case refined(Case c, int factor) {
  c.numerics.cells *= factor;
  c.numerics.tolerance /= std::pow(factor, 3);
  return c;
}

bool accurate(const std::optional<DiscretisationError>& error) {
  return error && error->radius <= tuning::radius_tolerance &&
         std::max(error->volume, error->time) <= tuning::take_tolerance;
}

/// The rim of a jacked disc is a kink in the aperture, and the error depends on where in a cell it
/// stands. Two meshes can then agree by chance, so a third is always run. In elastic ground the rim
/// is a crack's tip. Elsewhere it is mild unless the opening outgrows the initial aperture.
bool has_sharp_rim(const Case& c, const RunResult& run) {
  for (std::size_t i = 0; i < joint_count(c); ++i) {
    const Fracture& fracture = c.joints.empty() ? c.fracture : c.joints[i].fracture;
    const RunResult& own = joint_run(run, i);
    if (fracture.aperture > 0 && own.peak_jacked_radius() > 0 &&
        (fracture.non_local() || own.peak(&GroundResponse::opening) > fracture.aperture))
      return true;
  }
  return false;
}

/// The runs of one case. It keeps the best, and counts the work of them all.
class MeshSequence {
 public:
  MeshSequence(const Case& c, const Ranks& ranks, const Observer& observer)
      : case_(c), ranks_(ranks), observer_(observer) {
    best_ = run(c, observer, {});
  }

  [[nodiscard]] bool completed() const { return groutflow::completed(best_.stop_reason); }

  /// Where elastic walls press on grout that has set, or suction pinches a crack's tip, convergence
  /// can depend on just where the faces stand.
  void retry_failure() {
    if (best_.stop_reason != StopReason::failed) return;
    fallbacks_.count(Fallback::other_mesh);
    const Case other = with_cells(case_, case_.numerics.cells * 5 / 4);
    RunResult second = run(other, observer_, {});
    if (second.stop_reason == StopReason::failed) return;
    case_ = other;
    best_ = std::move(second);
  }

  /// Runs on a mesh that serves only the estimate: with no output, and without SNES, which may have
  /// more ranks than it has cells. With no output to shorten its steps, they err if anything by
  /// more than their share, which makes the estimate larger.
  void estimate_from(int cells) {
    Case other = with_cells(case_, cells);
    other.output = {{}, {}, 0};
    other.numerics.petsc_options = other.numerics.snes = false;
    const RunResult result = run(other, later_observer(false), {budget(), start_up_, false});
    best_.discretisation_error = richardson_error(best_, result);
  }

  [[nodiscard]] bool needs_more_cells() const {
    if (!completed() || best_.newton_iterations > tuning::most_iterations_to_refine) return false;
    return !accurate(best_.discretisation_error) || (!doubled_ && has_sharp_rim(case_, best_));
  }

  /// Whether the finer run was completed, and so is now the best.
  bool double_cells() {
    const Case finer = with_cells(case_, 2 * case_.numerics.cells);
    RunResult result = run(finer, later_observer(true), {budget(), start_up_});
    if (!groutflow::completed(result.stop_reason)) return false;
    doubled_ = true;
    const std::optional<DiscretisationError> before = best_.discretisation_error;
    adopt(finer, std::move(result));
    if (before)
      best_.discretisation_error = after_doubling(*before, best_.discretisation_error.value());
    return true;
  }

  /// For numerics.refinement. The user has asked for this run, so it is the answer even if it
  /// fails. Its tolerance is `tolerance` at most.
  void refine(int factor, double tolerance) {
    Case finer = with_cells(case_, factor * case_.numerics.cells);
    finer.numerics.tolerance = std::min(finer.numerics.tolerance, tolerance);
    RunResult result = run(finer, later_observer(true), {.start_up = start_up_});
    if (result.stop_reason != StopReason::interrupted) adopt(finer, std::move(result));
  }

  [[nodiscard]] double start_up() const { return std::min(start_up_, first_instants); }
  [[nodiscard]] int cells() const { return case_.numerics.cells; }
  [[nodiscard]] const std::optional<DiscretisationError>& error() const {
    return best_.discretisation_error;
  }

  RunResult result() && {
    best_.newton_iterations = iterations_;
    for (std::size_t i = 0; i < fallback_names.size(); ++i)
      best_.fallbacks.emplace(fallback_names.at(i), fallbacks_.uses.at(i));
    return std::move(best_);
  }

 private:
  RunResult run(const Case& c, const Observer& observer, const RunOptions& options) {
    MeshRun done = run_on_mesh(c, ranks_, observer, options);
    iterations_ += done.result.newton_iterations;
    fallbacks_ += done.fallbacks;
    if (groutflow::completed(done.result.stop_reason))
      start_up_ = std::min(start_up_, done.start_up);
    if (done.result.stop_reason == StopReason::interrupted)
      best_.stop_reason = StopReason::interrupted;
    return std::move(done.result);
  }

  void adopt(const Case& c, RunResult result) {
    result.discretisation_error = richardson_error(result, best_);
    case_ = c;
    best_ = std::move(result);
  }

  [[nodiscard]] int budget() const {
    return tuning::base_iterations + tuning::iteration_factor * best_.newton_iterations;
  }

  /// The observer for a later run. It can still interrupt, and what it saves is the best run so
  /// far.
  [[nodiscard]] Observer later_observer(bool shows_progress) const {
    if (!observer_) return {};
    return [this, shows_progress](const Sample& latest, const auto& /*so_far*/) {
      return observer_(shows_progress ? latest : best_.history.back(),
                       [this] { return marked_as_running(best_); });
    };
  }

  Case case_;  ///< with the mesh of the best run
  const Ranks& ranks_;
  const Observer& observer_;
  RunResult best_;
  double start_up_ = infinity;
  bool doubled_ = false;
  int iterations_ = 0;
  FallbackCounts fallbacks_;
};

/// The start-up phase is too inaccurate to time the onset of jacking within it, so a short run with
/// a shorter phase does that. Most joints are rigid until then.
void time_early_jacking(Case c, const Ranks& ranks, double start_up, RunResult& result) {
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  const double start = first_flow_time(periods, c.entry_pressure()).value_or(0);
  const double rough = result.jacking_time.value_or(infinity) - start;
  if (rough >= start_up || c.stop.jacking || (!any_deforms(c) && rough < tuning::early_jacking))
    return;
  c = bare(std::move(c));
  if (c.joints.empty() && !c.fracture.behaviour().opens_before_jacking) c.fracture.walls = Rigid{};
  c.stop.time = start + first_instants + 2 * start_up;
  c.stop.jacking = true;
  c.numerics.cells = 16;
  c.numerics.petsc_options = c.numerics.snes = false;
  const double shorter = std::max(rough, tuning::early_jacking) / (10 * tuning::least_run);
  const RunResult onset =
      run_on_mesh(c, ranks, {}, {.start_up = shorter, .with_history = false}).result;
  const bool at_once = onset.steps == 1;
  if (onset.stop_reason == StopReason::jacking && !at_once)
    result.jacking_time = onset.jacking_time;
}

RunResult solve_with_error_estimate(const Case& c, const Ranks& ranks, const Observer& observer) {
  const Numerics& numerics = c.numerics;
  MeshSequence meshes(numerics.adapt ? c : refined(c, numerics.refinement), ranks, observer);
  if (numerics.adapt) meshes.retry_failure();
  const bool estimated = numerics.adapt || (numerics.estimate_error && !numerics.step_fraction);
  constexpr int fewest_cells = 4;
  if (estimated && meshes.completed() && meshes.cells() >= 2 * fewest_cells)
    meshes.estimate_from(meshes.cells() / 2);

  if (numerics.adapt) {
    int doublings = any_non_local(c) ? tuning::most_elastic_doublings : tuning::most_doublings;
    while (doublings-- > 0 && meshes.needs_more_cells()) {
      if (!meshes.double_cells()) break;
    }
    if (numerics.refinement > 1 && meshes.completed())
      meshes.refine(numerics.refinement, refined(c, numerics.refinement).numerics.tolerance);
  } else if (estimated && meshes.completed() && !meshes.error()) {
    // Half the cells were too few, or could not be solved.
    meshes.estimate_from(2 * meshes.cells());
  }

  const double start_up = meshes.start_up();
  RunResult result = std::move(meshes).result();
  if (completed(result.stop_reason)) time_early_jacking(c, ranks, start_up, result);
  const std::optional<DiscretisationError>& error = result.discretisation_error;
  result.mesh_in_doubt =
      estimated && completed(result.stop_reason) &&
      (!error || std::max(error->greatest(), error->time) > tuning::warned_error);
  return result;
}

}  // namespace
}  // namespace radial

RunResult solve_radial(const Case& c, const Ranks& ranks, const Observer& observer) {
  if (c.plane)
    throw std::invalid_argument("this case has a plane, so call solve() and not solve_radial()");
  const LogScope logged(LogEvent::radial_solve);
  const auto started = std::chrono::steady_clock::now();
  if (admitted_joints(c).empty())
    throw std::invalid_argument("every joint is narrower than the grout's minimum aperture");
  RunResult result = radial::solve_with_error_estimate(after_filling(c), ranks, observer);
  note_filling(c, result);
  result.solve_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return result;
}

}  // namespace groutflow
