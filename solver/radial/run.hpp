#pragma once

#include <limits>
#include <span>
#include <vector>

#include "solver/radial/solve.hpp"

namespace groutflow::radial {

inline constexpr int most_rejections = 1000;

/// When a run is given up. One that crawls is given up in the end anyway.
struct IterationBudget {
  int iterations = std::numeric_limits<int>::max();  ///< of Newton's method
  int unsolved = most_rejections;                    ///< steps, beyond those for its landmarks
};

/// Jacking that begins sooner than this after the start is timed only to within it.
inline constexpr double instant = 1e-3;  // s

struct RunOptions {
  std::span<const double> density{};  ///< spreads the case's cells
  IterationBudget budget{};
  double start_up = infinity;  ///< s: one that has served on another mesh
  bool plotted = true;         ///< whether steps are kept short for the history's sake
};

struct MeshRun {
  RunResult result;
  std::vector<double> density;  ///< of the finer mesh that the run calls for, if it does
  double start_up = infinity;
};

/// One run, on one mesh.
MeshRun run_on_mesh(const Case& c, const Ranks& ranks, const Observer& observer,
                    const RunOptions& options = {});

}  // namespace groutflow::radial
