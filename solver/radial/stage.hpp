#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "solver/radial/state.hpp"

namespace groutflow::radial {

/// How far the equations are from being met. Both parts are relative.
struct ResidualNorm {
  double worst = 0;  ///< the greatest residual, each relative to its own equation's terms
  double mass = 0;   ///< the sum of the cells' volume residuals over the injected volume

  [[nodiscard]] bool within(const ResidualNorm& bound) const {
    return worst <= bound.worst && mass <= bound.mass;
  }
};

/// The tolerance that the solution meets at the end of every step.
inline constexpr ResidualNorm converged{1e-7, 1e-12};

/// One implicit Runge-Kutta stage of a time step. After `duration`, each integral has grown since
/// `from` by `explicit_part` + `implicit_step` times its rate then.
struct RungeKuttaStage {
  const Problem& problem;
  const State& from;
  double duration = 0;       ///< s
  double implicit_step = 0;  ///< s
  std::vector<double> explicit_part;
  Control control = Control::rate;
  double target = 0;                 ///< the rate, pressure or GIN that the pump holds
  bool after_discontinuity = false;  ///< the rate at `from` says nothing of the rate since

  // Grout below its yield stress (a plug) is treated as a very stiff elastic solid. These are the
  // flows that load it from zero to the yield stress. The pressure in a plug is then defined, and
  // the plug cannot creep, because it moves only while its stress changes.
  double plug_flow = 0;       ///< m3/s
  double plug_area_rate = 0;  ///< m2/s

  bool inner = false;  ///< not the last of its step
  ResidualNorm acceptable = converged;
  bool damped = false;  ///< a second try, with shorter Newton updates and more of them
  std::vector<double> explicit_loss{};  ///< like `explicit_part`, for NodeLoss::rate

  [[nodiscard]] Moment now() const { return from.now.after(duration); }

  /// The first step into an empty fracture loses nothing: it is too short for that to count.
  [[nodiscard]] bool loses() const { return !from.losses.empty(); }

  /// Under this a crack counts as pinched shut: a small part of the opening of its tip.
  [[nodiscard]] double least_aperture() const {
    if (!problem.definition.cracks()) return 0;
    return 0.01 * problem.mesh.tip_opening * std::max(from.apertures[1], from.peak_aperture);
  }

  /// Whether the grout that enters now is much younger than the last that did.
  [[nodiscard]] bool after_break() const {
    return after_discontinuity || from.rates.front() <= plug_flow;
  }
};

/// The nodes that one rank owns.
struct NodeRange {
  std::size_t first = 0;
  std::size_t last = 0;  ///< one past the end
};

/// What a solved stage leaves at a node.
struct NodeOutcome {
  double growth = 0;  ///< of the node's integral since the step began
  double aperture = 0;
  double plastic_stress = 0;
  NodeLoss loss{};
};

}  // namespace groutflow::radial
