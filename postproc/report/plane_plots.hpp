#pragma once

#include "io/results/stored_run.hpp"
#include "postproc/report/plot.hpp"

namespace groutflow {

/// The front of a planar run, and maps of its last snapshot. Nothing for a radial run.
std::vector<Plot> plane_plots(const Hdf5Reader& reader, const StoredRun& run);

}  // namespace groutflow
