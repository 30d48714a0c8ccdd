#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow::test {

/// The fields of a planar run at one time, by name.
struct PlaneSnapshot {
  double time = 0;
  PlaneGrid grid;
  std::map<std::string, std::vector<double>> fields;

  [[nodiscard]] double volume() const;
  /// Of that volume.
  [[nodiscard]] Point centroid() const;
  /// How many groups of cells that share sides are filled by more than `least_fill`.
  [[nodiscard]] int bodies(double least_fill) const;
  /// Of the centres of those cells.
  [[nodiscard]] Extent extent(double least_fill) const;
};

struct SnapshotRun {
  RunResult result;
  std::vector<PlaneSnapshot> snapshots;
};

/// Solves on this rank. Throws unless the run is completed.
SnapshotRun solved_with_snapshots(const Case& c);

}  // namespace groutflow::test
