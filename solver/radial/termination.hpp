#pragma once

#include <optional>
#include <string>

#include "solver/radial/events.hpp"

// The ends of a run that no stop names, and a forecast of those that one does.
namespace groutflow::radial {

/// Whether the grout has set or come to rest with no stop left to reach, or never will stop.
/// A run whose period of pumping has a `planned_end` goes on to it unless the grout has set solid.
/// Grout is not at rest while the pump holds a rate, however low.
std::optional<Termination> natural_termination(const Problem& problem, const State& state,
                                               double planned_end, bool holds_rate);

/// Whether a step has failed because the pump must force a rate into grout that is as strong as
/// rock.
std::optional<Termination> termination_by_setting(const Problem& problem, const State& state,
                                                  const PumpPeriod& period);

/// How long after the start the nearest stop will be met, if the run keeps to the power laws
/// between two readings. Infinite if it nears none.
double forecast_duration(const Problem& problem, const Reading& before, const Reading& now);

}  // namespace groutflow::radial
