#pragma once

#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/radial/block_elimination.hpp"
#include "solver/radial/dense_elimination.hpp"
#include "solver/radial/iterate.hpp"

namespace groutflow::radial {

/// Solves Newton's linear system for one joint, by the elimination that suits its walls.
class LinearSolver {
 public:
  /// Finds what to subtract from the trial solution. Returns false if the Jacobian is singular.
  bool find_update(Iterate& iterate, Solution& update) {
    const bool renewed = iterate.renews_jacobian();
    const LogScope logged(LogEvent::radial_linear_solve);
    if (renewed && is_dense(iterate) && !dense_.factor(iterate.equations(), iterate.scales()))
      return false;
    return solve(iterate, RightSide::residual, update);
  }

  /// After find_update(): the derivative of the solution by the rate or pressure that is held.
  bool find_sensitivity(const Iterate& iterate, Solution& sensitivity) {
    const LogScope logged(LogEvent::radial_linear_solve);
    return solve(iterate, RightSide::unit_target, sensitivity);
  }

 private:
  static bool is_dense(const Iterate& iterate) {
    return !iterate.equations().front().non_local.front().empty();
  }

  bool solve(const Iterate& iterate, RightSide side, Solution& result) {
    if (is_dense(iterate)) {
      dense_.solve(iterate.equations(), iterate.scales(), result, side);
    } else {
      blocks_.solve(iterate.equations(), result, side);
    }
    return std::isfinite(result.front().pressure + result.front().flow);
  }

  BlockElimination blocks_;
  DenseElimination dense_;
};

}  // namespace groutflow::radial
