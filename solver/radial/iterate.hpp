#pragma once

#include <optional>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "solver/radial/equations.hpp"
#include "solver/radial/scales.hpp"

namespace groutflow::radial {

/// A trial solution on its way through Newton's method: its equations, and the rules for moving on
/// and for stopping. Each rank holds the whole trial, and the equations of its own nodes.
class Iterate {
 public:
  Iterate(const Ranks& ranks, const Case& c, NodeRange own);

  void begin(const RungeKuttaStage& stage, const Solution& guess);

  /// Collective. Brings the equations up to date. The Jacobian comes in the same pass if it is
  /// likely to be needed.
  void evaluate_at(const Solution& solution);

  /// Whether the next move needs a new matrix. If so, the equations now hold its entries.
  bool renews_matrix();

  /// Makes safe a move that is to be subtracted from the trial.
  void shorten(Solution& update);

  /// A guess that has not been corrected once must meet the strictest test.
  [[nodiscard]] bool met(int iteration) const {
    return residual_norm_.within(iteration > 0 ? stage_->acceptable : converged);
  }
  [[nodiscard]] int most_iterations() const;
  void forget_matrix() { reuse_under_ = 0; }

  [[nodiscard]] NodeRange own() const { return own_; }
  [[nodiscard]] const Solution& trial() const { return trial_; }
  [[nodiscard]] const std::vector<NodeEquations>& equations() const { return equations_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }
  [[nodiscard]] const ResidualNorm& residual_norm() const { return residual_norm_; }

 private:
  void evaluate(bool with_jacobian);
  void add_storage();
  int& usual_updates() { return usual_updates_[stage_->inner ? 0 : 1]; }
  [[nodiscard]] double allowance(const Solution& update) const;

  std::optional<Ranks> shared_;  ///< nothing on one rank
  bool dense_;
  NodeRange own_;
  const RungeKuttaStage* stage_ = nullptr;
  Scales scales_;
  Solution trial_;
  std::vector<NodeEquations> equations_;
  bool has_jacobian_ = false;
  ResidualNorm residual_norm_;
  double best_ = infinity;
  double reuse_under_ = 0;  ///< the misfit under which the old matrix serves
  double stride_ = 1;       ///< the step against the time, when the matrix was made
  int updates_ = 0;
  std::array<int, 2> usual_updates_{};
  int stalls_ = 0;  ///< iterations since the misfit last improved
};

}  // namespace groutflow::radial
