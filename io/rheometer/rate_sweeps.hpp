#pragma once

#include "io/rheometer/flow_curves.hpp"

// How a rheometer went through its rates, as the order of a curve's points shows.
namespace groutflow {

/// If the rates were held in steps of several readings, replaces each step with the mean of its
/// last third, which is the nearest to steady. Readings between the steps are left out. Returns
/// whether it did.
bool settle_steps(std::vector<Point>& points);

struct RateSweeps {
  bool up_and_down = false;
  std::size_t kept = 0;  ///< sweeps among the points that are left
};

/// If the rate rises and falls again, keeps only the points of that ramp.
RateSweeps keep_ramp(std::vector<Point>& points, RateRamp ramp);

}  // namespace groutflow
