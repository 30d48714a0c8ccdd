#pragma once

#include "numerics/least_squares/profile.hpp"
#include "workflows/fit/optimum.hpp"

// The 95 % profile-likelihood intervals of an objective's outputs: its keys' coordinates in the
// unit cube, and its figures.
namespace groutflow {

struct OutputInterval {
  double threshold = 0;  ///< the rise of the sum of squares at which it ends
  /// The half-width that errors in the replayed record and the solver cause at fixed key values.
  double direct_margin = 0;
  std::array<ProfileEnd, 2> ends;  ///< the lower and the upper
  bool holds_other_minimum = false;
};

struct Intervals {
  Optimum optimum;
  std::vector<OutputInterval> outputs;
  std::vector<ProfilePoint> other_minima;  ///< apart from the optimum, and about as good
  std::size_t agreeing_starts = 0;
};

/// Collective. `minima` are the ends of the first search, the best first. If a better fit turns up
/// along a profile or near another of them, the work starts again from there.
Intervals profile_intervals(Objective& objective, const Matrix& minima, const Ranks& ranks);

}  // namespace groutflow
