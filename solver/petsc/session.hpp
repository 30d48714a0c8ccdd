#pragma once

#include <string>
#include <vector>

namespace groutflow {

/// Starts MPI and PETSc, and ends them. A program makes one, before it solves anything.
class PetscSession {
 public:
  /// `options` are PETSc's own, as on a command line. Throws PetscOptionError if it refuses them.
  explicit PetscSession(std::vector<std::string> options = {});
  ~PetscSession();
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;
  PetscSession(PetscSession&&) = delete;
  PetscSession& operator=(PetscSession&&) = delete;

  /// The options that nothing has read so far: most likely misspelt.
  [[nodiscard]] std::vector<std::string> unused_options() const;

 private:
  // PETSc keeps pointers into these until it ends.
  std::vector<std::string> words_;
  std::vector<char*> arguments_;
};

/// This process's rank by the environment that an MPI launcher sets, or 0 without one.
int launcher_rank();

/// Whether the user gave PETSc any option, after -- or by its own files and variables.
bool petsc_has_options();

/// Whether any of them addresses SNES, KSP or PC.
bool petsc_has_solver_options();

std::string petsc_version();

}  // namespace groutflow
