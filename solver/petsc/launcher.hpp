#pragma once

#include <optional>
#include <string>

#include "solver/petsc/ranks.hpp"

// What a launcher such as mpirun or srun says of this process, in its environment.
namespace groutflow {

bool has_launcher();

/// Hides Slurm from MPI if this task is to work alone. Open MPI would otherwise abort in a step
/// that has no PMI.
void leave_launcher_if_alone();

/// Without a launcher, Open MPI starts a daemon and probes the network: that takes four times as
/// long, and fails where no ssh is installed.
void start_quickly_if_alone();

/// A warning for a step that Slurm has started with no PMI, in which MPI may abort as it starts.
std::optional<std::string> missing_pmi();

/// If the launcher has started several tasks that MPI has not joined, says so, with the remedy.
std::optional<std::string> unjoined_tasks(const Ranks& all);

}  // namespace groutflow
