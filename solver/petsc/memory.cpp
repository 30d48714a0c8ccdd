#include "solver/petsc/memory.hpp"

#include <mpi.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "numerics/constants.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

/// The number after that word in one of Linux's files, or with no word the first.
std::optional<double> number_in(const fs::path& path, std::string_view label = "") {
  std::ifstream file(path);
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double value = 0;
  return file >> value ? std::optional(value) : std::nullopt;
}

/// A group's limit binds all the groups below it. Cached files give way, and so count as free.
double left_in_control_groups() {
  double left = infinity;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const fs::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    fs::path group = fs::path(line.substr(line.find(':', line.find(':') + 1) + 1)).relative_path();
    for (;; group = group.parent_path()) {
      const fs::path folder = root / group;
      const auto limit = number_in(folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (limit)
        left = std::min(
            left,
            *limit - number_in(folder / "memory.stat", unified ? "anon" : "total_rss").value_or(0));
      if (group.empty()) break;
    }
  }
  return left;
}

double left_to_process() {
  double left = infinity;
  for (const auto& [resource, label] :
       {std::pair{RLIMIT_AS, "VmSize:"}, {RLIMIT_DATA, "VmData:"}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    left = std::min(left, static_cast<double>(limit.rlim_cur) -
                              1024 * number_in("/proc/self/status", label).value_or(0));
  }
  return left;
}

int ranks_on_this_machine(const Ranks& ranks) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(ranks.handle()), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL,
                      &machine);
  int count = 1;
  MPI_Comm_size(machine, &count);
  MPI_Comm_free(&machine);
  return count;
}

}  // namespace

double memory_per_rank(const Ranks& ranks) {
  const double free = 1024 * number_in("/proc/meminfo", "MemAvailable:").value_or(infinity);
  const double share = std::min(free, left_in_control_groups()) / ranks_on_this_machine(ranks);
  std::array least{-std::max(std::min(share, left_to_process()), 0.0)};
  ranks.greatest(least);
  return -least[0];
}

}  // namespace groutflow
