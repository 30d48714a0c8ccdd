#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/petsc/ranks.hpp"
#include "solver/radial/stage.hpp"

namespace groutflow::radial {

/// Solves stages with PETSc's SNES. A DMDA spreads the nodes, and with them the equations and the
/// matrix, over the ranks. Every rank receives the whole answer, so all take the same decisions.
class Newton {
 public:
  Newton(const Ranks& ranks, const Case& c);
  ~Newton();
  Newton(const Newton&) = delete;
  Newton& operator=(const Newton&) = delete;
  Newton(Newton&&) = delete;
  Newton& operator=(Newton&&) = delete;

  /// Collective. Starts from `solution`, and returns whether it converged.
  bool solve(const Stage& stage, Solution& solution, std::vector<NodeOutcome>& outcome);

  /// Why the last solve that failed did so.
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] int iterations() const;

 private:
  class Objects;
  std::unique_ptr<Objects> objects_;
};

}  // namespace groutflow::radial
