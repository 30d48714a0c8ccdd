#pragma once

#include "solver/radial/stage.hpp"

namespace groutflow::radial {

/// Whether every cell of a crack has an opening.
bool stands_open(const RungeKuttaStage& stage, const Solution& solution);

/// The share of a move, taken from `current`, that keeps every aperture of an elastic fracture
/// within reach of what it is. One pressure acts on them all, so the move is shortened as a whole.
/// The cells may gain `allowance` of volume at most.
double elastic_share(const RungeKuttaStage& stage, const Solution& current, const Solution& update,
                     double allowance = infinity);

/// Shortens, unknown by unknown, the moves from one trial solution to the next that would leave the
/// equations' domain or leap over a corner of a law. Small moves pass unchanged.
class Safeguard {
 public:
  Safeguard(const RungeKuttaStage& stage, const Solution& current);

  [[nodiscard]] Unknowns operator()(std::size_t node, Unknowns proposed) const;

 private:
  [[nodiscard]] double pressure(double now, double proposed) const;
  [[nodiscard]] double flow(double now, double proposed, double plug) const;

  const RungeKuttaStage& stage_;
  const Solution& current_;
  double area_;
  LocalAperture<0> aperture_;
};

}  // namespace groutflow::radial
