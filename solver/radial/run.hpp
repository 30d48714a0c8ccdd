#pragma once

#include <limits>
#include <span>
#include <vector>

#include "solver/radial/solve.hpp"

namespace groutflow::radial {

inline constexpr int no_limit = std::numeric_limits<int>::max();

/// Jacking that begins sooner than this after the start is timed only to within it.
inline constexpr double instant = 1e-3;  // s

struct MeshRun {
  RunResult result;
  std::vector<double> density;  ///< of the finer mesh that the run calls for, if it does
};

/// One run, with the case's cells spread by `density`. It fails after `most_iterations` of Newton's
/// method.
MeshRun run_on_mesh(const Case& c, std::span<const double> density, const Ranks& ranks,
                    const Observer& observer, int most_iterations = no_limit);

}  // namespace groutflow::radial
