#include "solver/petsc/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "solver/petsc/session.hpp"

namespace groutflow {
namespace {

constexpr std::array rank_variables{"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};

constexpr std::string_view remedy =
    "Give srun --mpi=pmix, or use the mpirun of the MPI that groutflow was built with. If each "
    "task has work of its own, set GROUTFLOW_INDEPENDENT_TASKS=1.";

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

/// The value of the first of them that is set, or zero.
int first_number(std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    if (const char* value = std::getenv(variable))
      return static_cast<int>(std::strtol(value, nullptr, 10));
  }
  return 0;
}

/// The innermost launcher counts. A batch script sees the whole job's SLURM_NTASKS, but is no step.
int launched_tasks() {
  const int stated = first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
  if (stated > 0) return stated;
  return std::max(is_set("SLURM_STEP_ID") ? first_number({"SLURM_NTASKS"}) : 1,
                  launcher_rank() + 1);
}

/// Whether there are several tasks, and they are meant to work together.
bool tasks_share_work() { return launched_tasks() > 1 && !is_set("GROUTFLOW_INDEPENDENT_TASKS"); }

}  // namespace

bool has_launcher() {
  return std::ranges::any_of(rank_variables, is_set) || is_set("SLURM_STEP_ID");
}

void leave_launcher_if_alone() {
  if (!is_set("SLURM_STEP_ID") || is_set("OMPI_COMM_WORLD_RANK")) return;
  if (tasks_share_work()) return;
  for (const char* variable : {"SLURM_STEP_ID", "SLURM_STEPID", "PMI_FD", "PMI_RANK", "PMI_SIZE",
                               "PMIX_RANK", "PMIX_NAMESPACE"})
    unsetenv(variable);
}

void start_quickly_if_alone() {
  if (has_launcher()) return;
  constexpr int keep_users_value = 0;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", keep_users_value);
  setenv("OMPI_MCA_pml", "ob1", keep_users_value);
  setenv("OMPI_MCA_btl", "self", keep_users_value);
  // Programs that start together would otherwise race for one scratch folder.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", keep_users_value);
  // Nor does a single rank need a scan of the machine's devices.
  setenv("HWLOC_PLUGINS_PATH", "/dev/null", keep_users_value);
  setenv("HWLOC_COMPONENTS", "-x86,-linux:io", keep_users_value);
}

std::optional<std::string> missing_pmi() {
  const bool joinable = is_set("OMPI_COMM_WORLD_RANK") || is_set("PMIX_RANK") || is_set("PMI_FD");
  if (joinable || !is_set("SLURM_STEP_ID") || !tasks_share_work() || launcher_rank() > 0)
    return std::nullopt;
  return fmt::format("srun has given its tasks no PMI, so MPI may fail to start. If it does:\n  {}",
                     remedy);
}

int launcher_rank() {
  return first_number({rank_variables[0], rank_variables[1], rank_variables[2], "SLURM_PROCID"});
}

std::optional<std::string> unjoined_tasks(const Ranks& all) {
  if (all.size() > 1 || !tasks_share_work()) return std::nullopt;
  return fmt::format(
      "the launcher started {} tasks, but MPI has not joined them, so each would do all the work\n "
      " {}",
      launched_tasks(), remedy);
}

}  // namespace groutflow
