#pragma once

#include "models/result.hpp"
#include "solver/radial/state.hpp"

// From the discrete state of one joint to what the user is shown.
namespace groutflow::radial {

/// All but the pump's `limit`. `rate` is the one to show. For a joint that holds grout, this adds
/// its opened rings to `rings`, with its count in their volumes, unless that is null.
Sample sample_of(const Problem& problem, const State& state, double rate,
                 std::vector<OpenedRing>* rings);

Profile profile_of(const Problem& problem, const State& state);

/// The sample of a fracture that no grout has entered, under the hole's pressure.
Sample dry_sample(const Case& c, double time, double pressure);

}  // namespace groutflow::radial
