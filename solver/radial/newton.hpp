#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "solver/radial/stage.hpp"

namespace groutflow::radial {

/// Solves Runge-Kutta stages by Newton's method. By default each rank does all of the work by
/// itself: a stage is so small that SNES's own costs, and any message, would be most of the time.
/// Under numerics.newton: snes, or an option for SNES, KSP or PC, the work is SNES's and is spread
/// over the ranks. Every rank receives the whole answer.
class Newton {
 public:
  Newton(const Ranks& ranks, const Case& c);
  ~Newton();
  Newton(const Newton&) = delete;
  Newton& operator=(const Newton&) = delete;
  Newton(Newton&&) = delete;
  Newton& operator=(Newton&&) = delete;

  /// Collective. Starts from `solution`, and returns whether it converged.
  bool solve(const RungeKuttaStage& stage, Solution& solution, std::vector<NodeOutcome>& outcome);

  /// Why the last solve that failed did so.
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] int iterations() const;

 private:
  class Objects;
  std::unique_ptr<Objects> objects_;
};

}  // namespace groutflow::radial
