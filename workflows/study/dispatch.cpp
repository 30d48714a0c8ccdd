#include "workflows/study/dispatch.hpp"

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <thread>

// Plain messages, because one-sided ones wait for the target on many networks.
namespace groutflow {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int tag = 1;
constexpr std::int64_t no_job = -1;

void follow(MPI_Comm comm, const Jobs& jobs) {
  int willing = 1;
  const auto ask = [&] { MPI_Send(&willing, 1, MPI_INT, 0, tag, comm); };
  for (ask();;) {
    std::int64_t job = no_job;
    MPI_Recv(&job, 1, MPI_INT64_T, 0, tag, comm, MPI_STATUS_IGNORE);
    if (job == no_job) return;
    ask();
    if (willing == 1 && !jobs.work(static_cast<std::size_t>(job), [] {})) willing = 0;
  }
}

DispatchCost lead(MPI_Comm comm, int followers, const Jobs& jobs) {
  DispatchCost cost;
  bool going = true;
  const auto attend = [&] {
    jobs.tick();
    while (followers > 0) {
      const Clock::time_point started = Clock::now();
      int waiting = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, tag, comm, &waiting, &status);
      if (waiting == 0) return;
      int willing = 0;
      MPI_Recv(&willing, 1, MPI_INT, status.MPI_SOURCE, tag, comm, MPI_STATUS_IGNORE);
      going = going && willing == 1;
      const std::optional<std::size_t> next = going ? jobs.next() : std::nullopt;
      const std::int64_t job = next ? static_cast<std::int64_t>(*next) : no_job;
      MPI_Send(&job, 1, MPI_INT64_T, status.MPI_SOURCE, tag, comm);
      if (!next) --followers;
      ++cost.answers;
      cost.seconds += std::chrono::duration<double>(Clock::now() - started).count();
    }
  };
  for (attend(); going; attend()) {
    const std::optional<std::size_t> job = jobs.next();
    if (!job) break;
    if (!jobs.work(*job, attend)) going = false;
  }
  while (followers > 0) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    attend();
  }
  return cost;
}

}  // namespace

DispatchCost dispatch(const Ranks& ranks, const Jobs& jobs) {
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_Comm_f2c(ranks.handle()), &comm);
  DispatchCost cost;
  if (ranks.root()) {
    cost = lead(comm, ranks.size() - 1, jobs);
  } else {
    follow(comm, jobs);
  }
  MPI_Comm_free(&comm);
  return cost;
}

}  // namespace groutflow
