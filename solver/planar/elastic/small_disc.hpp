#pragma once

#include <vector>

#include "models/grout/slot_flow.hpp"
#include "models/walls/elastic.hpp"

// Much of a hole's pressure is lost within a cell of its wall. A jacked disc that is too small for
// the grid can therefore change the take greatly. It is found from radial flow and Sneddon's
// solution.
namespace groutflow::planar {

/// Radial flow from a hole's wall to a radius at which the pressure is known.
struct FlowNearHole {
  double hole_radius = 0;
  double outer_radius = 0;
  double aperture = 0;  ///< before grouting
  double effective_stress = 0;
  Rheology grout;
  double rate = 0;
  double outer_pressure = 0;
  /// At the hole. If it is not `exact` it is only a ceiling, and the rate gives the pressure.
  double pressure = 0;
  bool exact = true;
};

struct SmallDisc {
  double radius = 0;
  std::vector<double> radii{};  ///< evenly spaced in their logarithm; empty if the joint is shut
  std::vector<double> openings{};

  [[nodiscard]] double opening(double distance) const;
};

/// No pressure beyond the outer radius counts as over the normal stress, so a wider disc is
/// understated.
SmallDisc small_disc(const Elastic& rock, const FlowNearHole& flow);

}  // namespace groutflow::planar
