#include "workflows/study/dispatch.hpp"

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <thread>

// Jobs are handed out by point-to-point messages, because on many networks one-sided MPI operations
// stall until the target rank calls MPI.
namespace groutflow {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int tag = 1;
constexpr std::int64_t no_job = -1;

void run_worker(MPI_Comm comm, const Jobs& jobs) {
  int wants_job = 1;
  const auto ask = [&] { MPI_Send(&wants_job, 1, MPI_INT, 0, tag, comm); };
  for (ask();;) {
    std::int64_t job = no_job;
    MPI_Recv(&job, 1, MPI_INT64_T, 0, tag, comm, MPI_STATUS_IGNORE);
    if (job == no_job) return;
    ask();
    if (wants_job == 1 && !jobs.work(static_cast<std::size_t>(job), [] {})) wants_job = 0;
  }
}

DispatchCost run_coordinator(MPI_Comm comm, int workers, const Jobs& jobs) {
  DispatchCost cost;
  bool going = true;
  const auto serve_requests = [&] {
    jobs.tick();
    while (workers > 0) {
      const Clock::time_point started = Clock::now();
      int waiting = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, tag, comm, &waiting, &status);
      if (waiting == 0) return;
      int wants_job = 0;
      MPI_Recv(&wants_job, 1, MPI_INT, status.MPI_SOURCE, tag, comm, MPI_STATUS_IGNORE);
      going = going && wants_job == 1;
      const std::optional<std::size_t> next = going ? jobs.next() : std::nullopt;
      const std::int64_t job = next ? static_cast<std::int64_t>(*next) : no_job;
      MPI_Send(&job, 1, MPI_INT64_T, status.MPI_SOURCE, tag, comm);
      if (!next) --workers;
      ++cost.answers;
      cost.seconds += std::chrono::duration<double>(Clock::now() - started).count();
    }
  };
  for (serve_requests(); going; serve_requests()) {
    const std::optional<std::size_t> job = jobs.next();
    if (!job) break;
    if (!jobs.work(*job, serve_requests)) going = false;
  }
  while (workers > 0) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    serve_requests();
  }
  return cost;
}

}  // namespace

DispatchCost dispatch(const Ranks& ranks, const Jobs& jobs) {
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_Comm_f2c(ranks.handle()), &comm);
  DispatchCost cost;
  if (ranks.root()) {
    cost = run_coordinator(comm, ranks.size() - 1, jobs);
  } else {
    run_worker(comm, jobs);
  }
  MPI_Comm_free(&comm);
  return cost;
}

}  // namespace groutflow
