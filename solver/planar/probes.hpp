#pragma once

#include "solver/planar/elastic/zone_opening.hpp"
#include "solver/planar/walls.hpp"

namespace groutflow::planar {

/// Probes lie along x from the first hole. Collective.
std::vector<ProbeReading> read_probes(const Domain& domain, const State& state,
                                      const WallLaws& walls, const std::vector<ZoneOpening>& zones);

}  // namespace groutflow::planar
