#pragma once

#include "numerics/least_squares/problem.hpp"

// Profile likelihood: the least sum of squares as a function of one output, with every coordinate
// free. An interval ends where that has risen by a threshold above the best fit's.
namespace groutflow {

struct ProfileGoal {
  std::size_t output = 0;
  int side = 1;           ///< -1 for the interval's lower end
  double threshold = 0;   ///< above the least sum of squares
  double half_width = 0;  ///< of the interval, to first order; a rough guess will do
};

/// What is kept of a point that was computed.
struct ProfilePoint {
  std::vector<double> point;
  std::vector<double> outputs;
  double squares = 0;
};

struct ProfileEnd {
  ProfilePoint end;                  ///< extrapolated over the last few per cent of the way
  std::vector<ProfilePoint> points;  ///< that were computed on the way there
  /// For each axis, -1 or 1 if the cube's lower or upper face holds the end back, and else 0.
  std::vector<int> faces;
  bool found = true;  ///< false if the profile could not be followed beyond `end`
};

/// Follows the profile outwards from the best fit, which needs a Jacobian. With a `seed`, a point
/// further out that is known to fit well, it goes on from there.
ProfileEnd follow_profile(const SquaresProblem& problem, const Iterate& best,
                          const ProfileGoal& goal, const std::vector<double>& seed = {});

}  // namespace groutflow
