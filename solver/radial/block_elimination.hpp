#pragma once

#include <array>
#include <vector>

#include "solver/radial/equations.hpp"

namespace groutflow::radial {

/// Solves Newton's linear system for walls that answer only locally, in one sweep out and one
/// back. The matrix is tridiagonal in blocks, but for the columns of the front and the injection.
class BlockElimination {
 public:
  void solve(const std::vector<NodeEquations>& equations, Solution& update);

 private:
  /// A node's unknowns are `rest`, less the others times the next pressure, the growth of the area
  /// and the injection rate.
  struct Eliminated {
    Unknowns rest;
    Unknowns next_pressure;
    Unknowns front;
    Unknowns injection;
  };

  std::vector<Eliminated> nodes_;
};

}  // namespace groutflow::radial
