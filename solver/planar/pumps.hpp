#pragma once

#include "solver/planar/step.hpp"

// When each hole is pumped, and how hard.
namespace groutflow::planar {

Supply supply_of(const Well& well, const HoleState& hole, double time, double size);

/// Starts the holes that are due, and ends those whose time is over. Collective.
void update_wells(const Domain& domain, State& state);

/// The next time at which a pump starts, ends or changes.
double next_pump_time(const Domain& domain, const State& state);

/// The longest step that the pumps' ramps and first instants allow.
double longest_pump_step(const Domain& domain, const State& state);

/// Ends a hole's pumping. If the hole was activated, this marks a discontinuity, so the next step
/// is a short one by backward Euler.
void finish(State& state, std::size_t hole, StopReason reason);

}  // namespace groutflow::planar
