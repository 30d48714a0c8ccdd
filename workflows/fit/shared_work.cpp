#include "workflows/fit/shared_work.hpp"

namespace groutflow {

void run_replicated(const Ranks& ranks, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    static_cast<void>(ranks.first(error.what()));
    throw;
  }
  if (const auto failure = ranks.first(std::nullopt)) throw std::runtime_error(*failure);
}

Matrix distribute_jobs(const Ranks& ranks, Objective& objective, std::size_t jobs,
                       const std::function<std::vector<double>(std::size_t job)>& work) {
  Matrix results(jobs);
  const std::size_t runs_before = objective.runs();
  run_replicated(ranks, [&] {
    for (auto job = static_cast<std::size_t>(ranks.rank()); job < jobs;
         job += static_cast<std::size_t>(ranks.size()))
      results[job] = work(job);
  });
  const std::size_t own_runs = objective.runs() - runs_before;
  std::vector<double> counts;
  for (const std::vector<double>& result : results)
    counts.push_back(static_cast<double>(result.size()));
  counts.push_back(static_cast<double>(own_runs));
  ranks.sum(counts);
  objective.count_runs_elsewhere(static_cast<std::size_t>(counts.back()) - own_runs);
  for (std::size_t job = 0; job < jobs; ++job) {
    results[job].resize(static_cast<std::size_t>(counts[job]));
    ranks.sum(results[job]);
  }
  return results;
}

}  // namespace groutflow
