#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "solver/radial/stage.hpp"

namespace groutflow::radial {

/// Solves Runge-Kutta stages by Newton's method. By default each rank does all of the work by
/// itself, because the system is so small that the overhead of SNES and MPI would dominate. With
/// numerics.newton: snes, or any option for SNES, KSP or PC, SNES solves it across the ranks. Every
/// rank receives the whole solution.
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
