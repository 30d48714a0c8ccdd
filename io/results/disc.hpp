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
  double height = 0;  ///< m above the fracture
};

/// Turns each snapshot about the hole into a disc, and returns the XDMF that shows them in ParaView.
std::string write_discs(Hdf5Image& image, const DiscSeries& series,
                        const std::vector<RadialSnapshot>& snapshots);

}  // namespace groutflow
