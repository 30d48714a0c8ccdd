#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/design/stage_limits.hpp"
#include "models/result.hpp"

// Checks a planned pressure and GIN against the design limits.
namespace groutflow {

/// "uplift", "joint growth" or "normal stress".
std::string words_for(Hazard hazard);

/// Returns a sentence for each limit that is exceeded.
std::vector<std::string> passed_limits(const StageLimits& limits, std::optional<double> pressure,
                                       std::optional<double> gin);

/// The spread radius that is known before a run: limits.spread if it is given, or else the smaller
/// of stop.radius and the radius at which the grout comes to rest.
std::optional<double> planned_spread(const Case& c);

/// The limits of a case's open joint. With no `limits` section these are the uplift, and the normal
/// stress of a rigid joint. Before a run, `spread` is left to planned_spread().
StageLimits limits_of(const Case& c, std::optional<double> spread);

/// Warns where the highest pressure or GIN that the case allows exceeds a design limit. Each hole
/// of a plane is checked at its own position and spread. If the case has a `limits` section but
/// leaves the pressure or the GIN unbounded, the peak that `run` reached is checked too. The
/// `ignored` hazards are left out.
std::vector<std::string> passed_limits(const Case& c, const RunResult* run = nullptr,
                                       const std::vector<Hazard>& ignored = {});

}  // namespace groutflow
