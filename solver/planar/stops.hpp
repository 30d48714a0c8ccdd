#pragma once

#include <optional>

#include "solver/control/events.hpp"
#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// Puts a planar state into the terms of solver/control, and applies the stops that it meets.
namespace groutflow::planar {

/// The event functions of a step that began at `before`, evaluated at `state` and its `sample`.
control::Events events_at(const Domain& domain, const State& before, const State& state,
                          const Sample& sample);

/// Ends the holes that have met a stop or come to rest. Returns the reason if that ends the run.
std::optional<StopReason> apply_stops(const Domain& domain, const State& before, State& state,
                                      const Sample& sample);

/// After a step has failed: ends the holes that force a rate into solid grout. False if none does.
bool end_holes_in_solid_grout(const Domain& domain, State& state);

/// The time since the last discontinuity, times the rate at which the grout changes place, over its
/// volume. It is near 1 while the grout spreads freely, and falls to 0 as it comes to rest.
double activity(const State& state);

}  // namespace groutflow::planar
