#pragma once

#include "models/result.hpp"
#include "solver/radial/state.hpp"

// From the discrete state to what the user is shown.
namespace groutflow::radial {

Sample sample_of(const Problem& problem, const State& state, const PumpPeriod& period,
                 Control control);

Profile profile_of(const Problem& problem, const State& state);

/// The sample at a time when no grout has entered.
Sample dry_sample(const Case& c, const PumpPeriod& period, double time);

}  // namespace groutflow::radial
