#pragma once

#include <limits>
#include <span>
#include <vector>

#include "solver/radial/solve.hpp"

namespace groutflow::radial {

/// When a run is given up. One that crawls is given up in the end anyway.
struct Patience {
  int iterations = std::numeric_limits<int>::max();  ///< of Newton's method
  int rejections = 1000;                             ///< of steps, beyond those for its landmarks
};

/// Jacking that begins sooner than this after the start is timed only to within it.
inline constexpr double instant = 1e-3;  // s

struct MeshRun {
  RunResult result;
  std::vector<double> density;  ///< of the finer mesh that the run calls for, if it does
};

/// One run, with the case's cells spread by `density`.
MeshRun run_on_mesh(const Case& c, std::span<const double> density, const Ranks& ranks,
                    const Observer& observer, Patience patience = {});

}  // namespace groutflow::radial
