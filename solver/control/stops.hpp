#pragma once

#include <optional>
#include <vector>

#include "models/case.hpp"
#include "solver/control/pump_control.hpp"

// The stops that a rising quantity meets. stop.time is in schedule.hpp, and stop.rate in
// low_rate.hpp.
namespace groutflow::control {

/// The value and the threshold are counted from `origin`, where the quantity starts.
struct StopCriterion {
  StopReason reason = StopReason::running;
  double value = 0;
  double threshold = 0;
  double origin = 0;

  [[nodiscard]] Event event() const;
};

using StopCriteria = std::vector<StopCriterion>;

/// Adds those that end the pumping of one hole, whose stops are `stops`.
void add_hole_criteria(const Case& c, const Stops& stops, const Gauges& now,
                       StopCriteria& criteria);

/// How far the grout has gone, and what it has done to the ground.
struct Spread {
  double penetration = 0;  ///< from the wall of the hole
  GroundResponse ground;
  double least_penetration = 0;  ///< of the joints that stop.least_radius looks at
};

/// Adds those that end the whole run. `penetration_threshold` is the case's stop_penetration().
void add_spread_criteria(const Case& c, std::optional<double> penetration_threshold,
                         const Spread& now, StopCriteria& criteria);

/// The event function for the onset of jacking, from a pressure over the entry pressure. Nothing
/// unless the case has an open joint under a known stress.
std::optional<double> jacking_excess(const Case& c, double overpressure);

}  // namespace groutflow::control
