#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

namespace groutflow::test {

/// Steps a dry plane on until its grout covers that area.
planar::State stepped_to_area(const planar::Domain& domain, double area);

}  // namespace groutflow::test
