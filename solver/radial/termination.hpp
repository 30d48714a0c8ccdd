#pragma once

#include <optional>

#include "solver/radial/events.hpp"

// Termination for reasons other than the case's stops, and a forecast of when a stop will be met.
namespace groutflow::radial {

/// The end of a run on the event of a stop.
Termination termination_at(StopReason stop, const Reading& now);

/// Whether the spread runs away, or the grout has come to rest, or it never will. Only a runaway
/// cuts short a period of pumping that has a planned end.
std::optional<Termination> natural_termination(const HoleProblem& hole, const HoleState& state,
                                               const control::PumpStatus& pump);

/// How long after the start the nearest stop will be met, if each quantity keeps to the power of
/// the time that it followed between two readings. Infinite if the run nears no stop.
double forecast_duration(const HoleProblem& hole, const Reading& before, const Reading& now);

/// Whether the cakes have met somewhere in each joint that holds grout.
bool cakes_have_met(const HoleProblem& hole, const HoleState& state);

}  // namespace groutflow::radial
