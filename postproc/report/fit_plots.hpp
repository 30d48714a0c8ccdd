#pragma once

#include "io/results/hdf5_reader.hpp"
#include "postproc/report/plot.hpp"

namespace groutflow {

/// The likelihood profiles that a fit has stored. None for a result that holds none.
std::vector<Plot> profile_plots(const Hdf5Reader& reader);

}  // namespace groutflow
