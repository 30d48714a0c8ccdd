#pragma once

#include <optional>

#include "solver/planar/elastic/jacking.hpp"
#include "solver/planar/equations.hpp"

namespace groutflow::planar {

struct Solved {
  Pressures pressures;
  std::vector<Control> controls;
  std::vector<double> rates;          ///< of each hole
  std::vector<double> volume_change;  ///< the volume that each hole has taken in the step
  double moved = 0;
  double compressed = 0;
};

/// A step's equations under some controls, with the walls of an elastic joint in equilibrium.
struct StepEquations {
  const Step& step;
  const Equations& equations;
  const std::vector<Control>& controls;
  std::optional<Jacking> jacking{};
  double goal = 0;  ///< for the residual norm
  double response_tolerance = tuning::response_tolerance;

  /// Brings the openings up to date too. The residual norm is infinite if that fails.
  [[nodiscard]] Balance balance(Pressures& at);
};

/// Solves a step by Newton's method, and finds which ceiling binds each pump. Collective.
class Newton {
 public:
  explicit Newton(const Domain& domain);

  /// Nothing if it does not converge.
  std::optional<Solved> solve(const Step& step, const Equations& equations);

  void forget_cells() {
    if (contact_) contact_->forget_cells();
  }

  [[nodiscard]] const LinearSystem& system() const { return system_; }

 private:
  std::optional<Balance> converge(StepEquations& system, Pressures& at);
  /// The solution of the linearised equations, to a relative tolerance.
  std::vector<double> update_for(StepEquations& system, const Pressures& at, const Balance& balance,
                                 double damping, double tolerance);

  LinearSystem system_;
  Coefficients matrix_;
  OpeningDerivatives by_opening_;
  std::optional<Contact> contact_;
  double least_tolerance_;  ///< of a linear solve
};

}  // namespace groutflow::planar
