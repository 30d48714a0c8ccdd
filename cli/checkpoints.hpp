#pragma once

#include "io/results/plane_store.hpp"
#include "solver/planar/solve.hpp"

namespace groutflow::cli {

/// Keeps a planar run's frames and checkpoints in a store, which must outlive it.
PlaneObserver keeping(PlaneStore& store, bool resume, const Ranks& ranks);

}  // namespace groutflow::cli
