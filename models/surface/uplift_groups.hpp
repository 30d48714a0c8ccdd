#pragma once

#include <span>

#include "models/surface/overburden.hpp"
#include "numerics/roots.hpp"

// The uplift of several patches of grout, alone and in groups.
namespace groutflow {

/// A patch of grout, taken as a level disc. No other shape of that area has a lighter cone, so this
/// is on the safe side for a long or a ring-shaped patch.
struct LoadedDisc {
  Point centre;  ///< seen from above
  double depth = 0;
  double radius = 0;
  double force = 0;
};

struct GroupUplift {
  double force = 0;
  double ratio = 0;  ///< of that force to the weight above
};

/// The weight of the union of the discs' cones, but no less than that of the cone on one disc of
/// their whole area at their mean depth: the patches lie side by side, even where their discs
/// overlap. The depth of `ground` is not used.
double weight_above(const Overburden& ground, std::span<const LoadedDisc> discs);

/// The worst of each disc alone and of the groups whose cones overlap. A disc that would lower a
/// group's ratio is left out of it.
GroupUplift worst_uplift(const Overburden& ground, std::span<const LoadedDisc> discs);

}  // namespace groutflow
