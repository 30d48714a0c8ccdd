#pragma once

#include "solver/planar/equations.hpp"

namespace groutflow::planar {

/// Carries the grout's age with its flow. Collective.
class Ages {
 public:
  explicit Ages(const Domain& domain);

  /// Gives `next` the ages after the step. False if their solve does not converge.
  bool carry(const Step& step, const Flows& flows, State& next);

 private:
  bool transport(const Step& step, const Flows& flows, State& next);

  LinearSystem system_;
};

}  // namespace groutflow::planar
