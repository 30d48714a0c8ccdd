#pragma once

#include <string>

#include "io/results/hdf5.hpp"
#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow {

/// Turns each profile about the hole into a disc under /disc, and returns the XDMF that shows the
/// discs in ParaView. `file_name` is that of the HDF5 file, with no folder, so the pair can move.
std::string write_discs(Hdf5Image& image, const Case& c, const std::vector<Profile>& profiles,
                        const std::string& file_name);

}  // namespace groutflow
