#pragma once

#include <span>

#include "solver/radial/equations.hpp"

namespace groutflow::radial {

/// Whether every cell of a crack is open, apart from the slight overlap allowed at a pinched tip.
bool stands_open(const RungeKuttaStage& stage, const Solution& solution);

/// The fraction of a Newton update that may be subtracted from `current` in an elastic fracture. No
/// aperture may change by more than the factor tuning::greatest_change, and the cells together may
/// gain at most `volume_limit`. Each pressure affects every aperture, so the update is scaled as a
/// whole. `equations` are those of all nodes, for their safe apertures, or else none.
double elastic_update_fraction(const RungeKuttaStage& stage, const Solution& current,
                               const Solution& update, double volume_limit,
                               std::span<const NodeEquations> equations);

/// Limits a Newton update, one unknown at a time, where it would leave the domain of the equations
/// or cross a kink in the wall law or the flow law. Small updates pass unchanged.
class Safeguard {
 public:
  Safeguard(const RungeKuttaStage& stage, const Solution& current);

  [[nodiscard]] Unknowns operator()(std::size_t node, Unknowns proposed) const;

  /// Corrects the pressures in `next`, which has come from subtracting `update`, under a local wall
  /// law. A narrow Gap is a small difference, which the cake's curvature would swamp. So it is the
  /// gap there, and not the pressure, that follows Newton's linear prediction.
  void limit_by_cakes(std::span<const NodeEquations> equations, NodeRange own,
                      const Solution& update, Solution& next) const;

 private:
  [[nodiscard]] double pressure(double now, double proposed) const;
  [[nodiscard]] double pressure_within(const Gap& gap, double now, double proposed) const;
  [[nodiscard]] double flow(double now, double proposed, double plug) const;

  const RungeKuttaStage& stage_;
  const Solution& current_;
  double area_;
  LocalAperture<0> aperture_;
};

}  // namespace groutflow::radial
