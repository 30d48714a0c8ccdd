#pragma once

#include "models/case.hpp"
#include "solver/petsc/ranks.hpp"

// The memory that a planar run needs: docs/guides/cluster.md.
namespace groutflow::planar {

struct MemoryShortage {
  std::string problem;
  std::string remedy;
};

/// Collective. Nothing if the run is expected to fit.
std::optional<MemoryShortage> memory_shortage(const Case& c, const Ranks& ranks);

}  // namespace groutflow::planar
