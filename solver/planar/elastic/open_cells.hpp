#pragma once

#include "models/surface/heave.hpp"
#include "solver/planar/bodies.hpp"

namespace groutflow::planar {

/// Adds the opened volume and the jacked radius of an elastic joint to a sample, and returns this
/// rank's open cells. Collective.
std::vector<OpenedCell> measure_elastic_joint(const Domain& domain, const State& state,
                                              const BodyLabels& labels, Sample& sample);

}  // namespace groutflow::planar
