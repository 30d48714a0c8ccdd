#pragma once

#include "solver/control/low_rate.hpp"
#include "solver/control/stops.hpp"

// The ends that no stop names: the grout has set, or has come to rest, or never will.
namespace groutflow::control {

/// A run that passes this time, in seconds, is not going to meet its stops.
inline constexpr double longest_run = 1e18;

/// The event at which a set rate needs a pressure that no pump gives. `pump` is as the step began.
Event impossible_rate_event(const Grout& grout, const Stops& stops, const PumpStatus& pump,
                            double pressure);

/// The end that follows that event.
Termination impossible_rate();

/// Whether a step may have failed because the pump must force a rate into grout that is as strong
/// as rock.
bool forces_solid_grout(const Grout& grout, const PumpStatus& pump);

/// Whether the grout has come to rest for good, with none of the `criteria` left within reach.
/// `activity` is the share that the grout would still gain if it kept its pace for as long again.
/// It is held against `resting_activity` in models/result.hpp. Pumping with a planned end goes on.
bool at_rest_for_good(const Grout& grout, const Stops& stops, const PumpStatus& pump,
                      double activity, const StopCriteria& criteria);

/// The end of a run that is still going at longest_run, or further out than any job.
Termination endless(double time, double penetration, double pressure);

}  // namespace groutflow::control
