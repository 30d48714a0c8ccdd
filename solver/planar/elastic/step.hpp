#pragma once

#include <optional>

#include "solver/planar/elastic/equations.hpp"

namespace groutflow::planar {

struct CrackStep {
  State state;
  Flows flows;
  double advance = 0;  ///< of the front, in cells
  double miss = 0;     ///< its distance from where it was expected, in cells
};

/// Steps of an elastic crack, by a matrix-free Newton-Krylov method. Collective.
class CrackSolver {
 public:
  explicit CrackSolver(const Domain& domain);

  /// Nothing if Newton's method, the choice of the pumps' limits or the ages do not converge.
  std::optional<CrackStep> step(const TimeStep& time, Ages& ages);

  [[nodiscard]] const LinearSystem& system() const { return system_; }

 private:
  bool converge(const TimeStep& time, CrackEquations& equations,
                const std::vector<Control>& controls, std::vector<double>& unknowns);

  const Domain& domain_;
  Convolution convolution_;
  LinearSystem system_;
};

}  // namespace groutflow::planar
