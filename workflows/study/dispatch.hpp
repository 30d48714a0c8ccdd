#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "solver/petsc/ranks.hpp"

namespace groutflow {

struct Jobs {
  /// On the first rank: the next job to hand out, if any is left.
  std::function<std::optional<std::size_t>()> next;
  /// Does a job, and calls `serve_requests` often as it goes. Returning false ends the handing out
  /// on all ranks.
  std::function<bool(std::size_t job, const std::function<void()>& serve_requests)> work;
  /// On the first rank: called often, while it works and while it waits.
  std::function<void()> tick;
};

/// The number of job requests that the first rank answered, and the time that took.
struct DispatchCost {
  std::size_t answers = 0;
  double seconds = 0;
};

/// Collective. Hands out jobs as ranks come free. The first rank works too, and answers the others
/// from `serve_requests`; they ask one job ahead, so they seldom wait for it. No callback may
/// throw.
DispatchCost dispatch(const Ranks& ranks, const Jobs& jobs);

}  // namespace groutflow
