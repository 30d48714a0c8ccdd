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

  void begin(const Stage& stage, const Solution& guess);

  /// Collective. Brings the equations up to date. The Jacobian comes in the same pass if it is
  /// likely to be needed.
  void move_to(const Solution& solution);

  /// Whether the next move needs a new matrix. If so, the equations now hold its entries.
  bool renews_matrix();

  /// Makes safe a move that is to be subtracted from the trial.
  void shorten(Solution& move);

  /// A guess that has not been corrected once must meet the strictest test.
  [[nodiscard]] bool met(int iteration) const {
    return misfit_.within(iteration > 0 ? stage_->acceptable : converged);
  }
  [[nodiscard]] int most_iterations() const;
  void forget_matrix() { reuse_under_ = 0; }

  [[nodiscard]] NodeRange own() const { return own_; }
  [[nodiscard]] const Solution& trial() const { return trial_; }
  [[nodiscard]] const std::vector<NodeEquations>& equations() const { return equations_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }
  [[nodiscard]] const Misfit& misfit() const { return misfit_; }

 private:
  void evaluate(bool with_jacobian);
  void add_storage();
  int& usual_moves() { return usual_moves_[stage_->inner ? 0 : 1]; }
  [[nodiscard]] double allowance(const Solution& move) const;

  std::optional<Ranks> shared_;  ///< nothing on one rank
  bool dense_;
  NodeRange own_;
  const Stage* stage_ = nullptr;
  Scales scales_;
  Solution trial_;
  std::vector<NodeEquations> equations_;
  bool has_jacobian_ = false;
  Misfit misfit_;
  double best_ = infinity;
  double reuse_under_ = 0;  ///< the misfit under which the old matrix serves
  double stride_ = 1;       ///< the step against the time, when the matrix was made
  int moves_ = 0;
  std::array<int, 2> usual_moves_{};
  int stalls_ = 0;  ///< iterations since the misfit last improved
};

}  // namespace groutflow::radial
