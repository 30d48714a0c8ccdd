#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The opening of an elastic joint round each hole. All of it is collective.
namespace groutflow::planar {

/// The mean over each activated hole's zone.
std::vector<double> mean_zone_openings(const Domain& domain, const State& state,
                                       const Field& opening);

/// All zero unless the joint is elastic.
struct ZoneOpening {
  double mean = 0;
  double at_hole = 0;
  double on_ring = 0;
  double ring_distance = 1;

  /// At a distance from the hole's axis.
  [[nodiscard]] double at(double radius) const;
};

std::vector<ZoneOpening> zone_openings(const Domain& domain, const State& state);

}  // namespace groutflow::planar
