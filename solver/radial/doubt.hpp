#pragma once

#include <vector>

#include "solver/radial/state.hpp"

namespace groutflow::radial {

/// Watches a run for what its mesh resolves badly. Each sign is scaled to a generous guess at the
/// error that it causes in the radius, and fades as the spread grows.
class MeshDoubt {
 public:
  /// After each step. `control` is what the pump held during it.
  void observe(const Problem& problem, const State& state, Control control);

  /// How many cells should take the place of each. Empty if the mesh serves as it is.
  [[nodiscard]] std::vector<double> density(StopReason termination) const;

 private:
  std::vector<double> passing_;  ///< by cell
  std::vector<double> lasting_;  ///< by cell, of what has put the take out
  double everywhere_ = 0;
  double radius_ = 0;

  double time_on_pressure_ = 0;  ///< with elastic walls open, in units of the viscosity
};

}  // namespace groutflow::radial
