#pragma once

#include "workflows/fit/objective.hpp"

// How the ranks of a fit work together. Both functions are collective, and an error on any rank,
// such as an interruption, is thrown on all.
namespace groutflow {

/// Every rank does the same work.
void run_replicated(const Ranks& ranks, const std::function<void()>& work);

/// Each job is done by one rank, and every rank gets all their results and counts all their runs.
/// No job may depend on another, so the results are the same for any number of ranks.
Matrix distribute_jobs(const Ranks& ranks, Objective& objective, std::size_t jobs,
                       const std::function<std::vector<double>(std::size_t job)>& work);

}  // namespace groutflow
