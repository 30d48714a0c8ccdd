#pragma once

#include <array>
#include <vector>

#include "solver/radial/equations.hpp"

namespace groutflow::radial {

/// Solves Newton's linear system for a local wall law by the block Thomas algorithm. The matrix is
/// block tridiagonal, apart from the columns of the front and the injection rate.
class BlockElimination {
 public:
  void solve(const std::vector<NodeEquations>& equations, Solution& update,
             RightSide side = RightSide::residual);

 private:
  /// After elimination, a node's unknowns equal `rest` minus the other three members times, in
  /// turn, the next node's pressure, the growth of the area and the injection rate.
  struct Eliminated {
    Unknowns rest;
    Unknowns next_pressure;
    Unknowns front;
    Unknowns injection;
  };

  std::vector<Eliminated> nodes_;
};

}  // namespace groutflow::radial
