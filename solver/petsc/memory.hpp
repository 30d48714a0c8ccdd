#pragma once

#include "solver/petsc/ranks.hpp"

namespace groutflow {

/// Collective. The bytes that every rank can still take: its share of its machine's free memory,
/// within the limits of its control group, as a batch job has, and of its process. Infinite if none
/// of those is known.
double memory_per_rank(const Ranks& ranks);

}  // namespace groutflow
