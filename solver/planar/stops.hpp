#pragma once

#include <optional>

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::planar {

/// A stop that a step may pass on its way.
struct StopCriterion {
  std::optional<std::size_t> hole;  ///< that it ends; nothing for the whole run
  StopReason reason = StopReason::running;
  double excess = 0;     ///< relative; under zero until it is met
  double precision = 0;  ///< to which a step is made to land on it
};

/// The same ones in the same order for a state and for any step from it.
std::vector<StopCriterion> stop_criteria(const Domain& domain, const State& before,
                                         const State& state, const Sample& sample);

/// Ends the holes that have met a stop or come to rest. Returns the reason if that ends the run.
std::optional<StopReason> apply_stops(const Domain& domain, const State& before, State& state,
                                      const Sample& sample);

/// The time since the last jump, times the rate at which the grout changes place, over its volume.
double activity(const State& state);

}  // namespace groutflow::planar
