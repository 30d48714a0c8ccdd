#pragma once

#include "io/results/disc.hpp"
#include "io/results/hdf5_reader.hpp"
#include "models/case.hpp"
#include "models/result.hpp"

// The joints and the mixes of a stage in a result file: docs/reference/output.md.
namespace groutflow {

/// Writes /joints and /mixes, where the case has them.
void write_stage(Hdf5Image& image, const Case& c, const RunResult& result);

/// Reads the joints' histories and the mixes' arrivals into a result that has its own history.
void read_stage(const Hdf5Reader& reader, const Case& c, RunResult& result);

/// The grout's discs for ParaView: that of the one fracture, or those of the joints, stacked evenly
/// along the stage from the first one down.
std::vector<DiscLayer> grout_discs(const Case& c, const RunResult& result,
                                   const std::vector<RadialSnapshot>& surface);

}  // namespace groutflow
