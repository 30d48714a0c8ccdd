#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The grid covers only the part of the plane round the grout, and the ranks share it by its wet
// cells. Both follow the grout as it spreads. All of this is collective.
namespace groutflow::planar {

/// The part of the plane that a run starts on: that round its holes and probes.
Window first_extent(const Case& c);

/// Puts the domain and the state on another partition, whose extent must hold the present one.
void regrid(Domain& domain, State& state, Partition partition);

class LoadBalancer {
 public:
  /// Regrids if the grout nears the grid's edge, or if a rank has too much of the work. Returns
  /// whether it did.
  bool update(Domain& domain, State& state);

 private:
  double reached_ = 1;  ///< the greatest load over the mean, just after the last regridding
};

}  // namespace groutflow::planar
