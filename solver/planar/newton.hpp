#pragma once

#include <optional>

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

/// Solves a step by Newton's method, and finds which ceiling binds each pump. Collective.
class Newton {
 public:
  explicit Newton(const Domain& domain);

  /// Nothing if it does not converge.
  std::optional<Solved> solve(const Step& step, const Equations& equations);

  [[nodiscard]] const LinearSystem& system() const { return system_; }

 private:
  std::optional<Balance> converge(const Step& step, const Equations& equations, Pressures& at,
                                  const std::vector<Control>& controls);

  LinearSystem system_;
  Coefficients matrix_;
  bool linear_;
};

}  // namespace groutflow::planar
