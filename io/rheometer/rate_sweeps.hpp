#pragma once

#include "io/rheometer/flow_curves.hpp"

// How a rheometer went through its rates, as the order of a curve's points shows.
namespace groutflow {

/// Where a rate was held for several readings, replaces them with the mean of their last third,
/// which is the nearest to steady. The few readings on the way to such a step are left out. Returns
/// the number of steps.
std::size_t settle_steps(std::vector<Point>& points);

struct RateSweeps {
  bool up_and_down = false;
  std::size_t kept = 0;  ///< sweeps among the points that are left
};

/// If the rate rises and falls again, keeps only the points of that ramp.
RateSweeps keep_ramp(std::vector<Point>& points, RateRamp ramp);

}  // namespace groutflow
