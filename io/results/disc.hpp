#pragma once

#include <string>
#include <vector>

#include "io/results/hdf5.hpp"

namespace groutflow {

/// Fields along a radius, at one time.
struct RadialSnapshot {
  struct Field {
    std::string name;
    std::string units;
    std::vector<double> values;
  };

  double time = 0;
  std::vector<double> radius;
  std::vector<Field> fields;
};

/// Where a series of discs goes.
struct DiscSeries {
  std::string file_name;  ///< of the HDF5 file, with no folder, so that the files can be moved
  std::string group;
};

/// One disc through time.
struct DiscLayer {
  double height = 0;  ///< m above the middle of the stage
  std::vector<RadialSnapshot> snapshots;
};

/// Turns each snapshot about the hole into a disc, and returns the XDMF that shows them in
/// ParaView. The layers must have the same times, fields and numbers of points, and make one mesh
/// at each time.
std::string write_discs(Hdf5Image& image, const DiscSeries& series,
                        const std::vector<DiscLayer>& layers);

}  // namespace groutflow
