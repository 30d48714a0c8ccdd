#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/design/stage_limits.hpp"
#include "models/result.hpp"

// A planned pressure and GIN, held against the design limits.
namespace groutflow {

/// "uplift", "joint growth" or "normal stress".
std::string words_for(Hazard hazard);

/// A sentence for each limit that is passed.
std::vector<std::string> passed_limits(const StageLimits& limits, std::optional<double> pressure,
                                       std::optional<double> gin);

/// What a case shows of its spread before it is run.
std::optional<double> planned_spread(const Case& c);

/// The limits of a case's open joint. With no `limits` section these are the uplift, and the normal
/// stress of a rigid joint. Before a run, `spread` is left to planned_spread().
StageLimits limits_of(const Case& c, std::optional<double> spread);

/// The warnings for the highest pressure and GIN that the case allows, with each hole of a plane
/// held against the limits at its own place and spread. Where the case has a `limits` section but
/// no such ceiling, what its `run` has reached stands for the plan. The `ignored` hazards are left
/// out.
std::vector<std::string> passed_limits(const Case& c, const RunResult* run = nullptr,
                                       const std::vector<Hazard>& ignored = {});

}  // namespace groutflow
