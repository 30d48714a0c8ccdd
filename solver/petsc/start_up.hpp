#pragma once

#include <string>
#include <vector>

// What follows PetscInitialize(), whether groutflow's own program or a host program has called it.
namespace groutflow {

/// Reads the options database that is in force, for petsc_has_options() and
/// petsc_has_solver_options().
void note_options();

/// The options among the user's `words` that nothing has read so far.
std::vector<std::string> options_left(const std::vector<std::string>& words);

/// Registers PETSc's solvers and groutflow's log events. PETSc would register the solvers on first
/// use, and so charge its start-up to the first solve.
void prepare_packages();

}  // namespace groutflow
