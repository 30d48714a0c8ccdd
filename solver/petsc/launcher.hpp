#pragma once

#include <optional>
#include <string>

#include "solver/petsc/ranks.hpp"

// What a launcher such as mpirun or srun says of this process, in its environment.
namespace groutflow {

bool has_launcher();

/// If the launcher has started several tasks that MPI has not joined, says so, with the remedy.
std::optional<std::string> unjoined_tasks(const Ranks& all);

}  // namespace groutflow
