#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "solver/radial/equations.hpp"
#include "solver/radial/scales.hpp"

namespace groutflow::radial {

/// The current iterate of Newton's method, with its equations and the rules for limiting updates,
/// reusing the Jacobian and stopping. Each rank holds the whole trial solution, but only the
/// equations of its own nodes.
class Iterate {
 public:
  Iterate(const Ranks& ranks, const Case& c, NodeRange own);

  void begin(const RungeKuttaStage& stage, const Solution& guess);

  /// Collective. Brings the equations up to date. The Jacobian comes in the same pass if it is
  /// likely to be needed.
  void evaluate_at(const Solution& solution);

  /// Returns whether the next update needs a new Jacobian. If so, equations() holds its entries on
  /// return.
  bool renews_jacobian();

  /// Limits a Newton update in place. The caller then subtracts it from the trial solution.
  void limit_update(Solution& update);

  /// Limits an update, subtracts it, and brings the equations up to date. It overwrites `update`.
  void apply(Solution& update);

  /// Whether the iteration has converged. An initial guess must meet the tightest tolerance, even
  /// in an inner Runge-Kutta stage.
  [[nodiscard]] bool met(int iteration) const {
    return residual_norm_.within(iteration > 0 ? stage_->acceptable : converged);
  }
  [[nodiscard]] int most_iterations() const;
  void discard_jacobian() { reuse_under_ = 0; }

  [[nodiscard]] NodeRange own() const { return own_; }
  [[nodiscard]] const Solution& trial() const { return trial_; }
  [[nodiscard]] const std::vector<NodeEquations>& equations() const { return equations_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }
  [[nodiscard]] const ResidualNorm& residual_norm() const { return residual_norm_; }

 private:
  void evaluate(bool with_jacobian);
  void add_storage();
  int& usual_updates() { return usual_updates_[stage_->inner ? 0 : 1]; }
  [[nodiscard]] double volume_limit(const Solution& update) const;

  std::optional<Ranks> shared_;  ///< empty in a run on one rank
  bool dense_;
  NodeRange own_;
  const RungeKuttaStage* stage_ = nullptr;
  Scales scales_;
  Solution trial_;
  Solution next_;                    ///< room for limit_update()
  std::pair<Control, double> held_;  ///< at the hole, when the equations were last evaluated
  std::vector<NodeEquations> equations_;
  bool has_jacobian_ = false;
  ResidualNorm residual_norm_;
  double best_ = infinity;
  double reuse_under_ = 0;    ///< the Jacobian may be reused below this residual norm
  double relative_step_ = 1;  ///< implicit step / time since the last discontinuity, at renewal
  int updates_ = 0;
  std::array<int, 2> usual_updates_{};
  int stagnant_iterations_ = 0;  ///< since the residual norm last fell 10 % below its best
};

}  // namespace groutflow::radial
