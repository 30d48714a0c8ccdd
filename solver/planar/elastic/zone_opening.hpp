#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/elastic/small_disc.hpp"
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
  SmallDisc disc{};  ///< what the grid is too coarse to show

  /// At a distance from the hole's axis: the greater of the grid's and the small disc's.
  [[nodiscard]] double at(double radius) const;
};

/// What a pump is about to do, where that may differ from its last rate.
struct NextPumping {
  double rate = 0;  ///< its ceiling
  double pressure = infinity;
};

std::vector<ZoneOpening> zone_openings(const Domain& domain, const State& state,
                                       std::span<const NextPumping> next = {});

}  // namespace groutflow::planar
