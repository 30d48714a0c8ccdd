#pragma once

#include <memory>
#include <optional>
#include <string>

#include "solver/petsc/ranks.hpp"
#include "solver/petsc/start_up.hpp"

// PETSc inside a host program, such as Python, which may use MPI and PETSc itself.
namespace groutflow {

/// Lets groutflow solve for as long as it lives. The first one starts MPI and PETSc, unless the
/// host has. Each has its own options database and error handler, so that the host's solvers and
/// groutflow's do not change each other.
class EmbeddedPetsc {
 public:
  /// `communicator` is a handle from MPI_Comm_c2f(), and makes the call collective. With none, this
  /// process works alone. `options` are PETSc's, as on a command line.
  EmbeddedPetsc(std::optional<int> communicator, const std::string& options);
  ~EmbeddedPetsc();
  EmbeddedPetsc(const EmbeddedPetsc&) = delete;
  EmbeddedPetsc& operator=(const EmbeddedPetsc&) = delete;
  EmbeddedPetsc(EmbeddedPetsc&&) = delete;
  EmbeddedPetsc& operator=(EmbeddedPetsc&&) = delete;

  /// On a duplicate of the communicator, so that no message can be mistaken for the host's.
  [[nodiscard]] Ranks ranks() const;

  /// The given options that nothing has read so far: most likely misspelt.
  [[nodiscard]] std::vector<std::string> unused_options() const { return options_left(words_); }

 private:
  struct Options;
  std::unique_ptr<Options> options_;
  std::vector<std::string> words_;
  std::optional<int> duplicate_;
};

/// Ends what EmbeddedPetsc has started. The host calls this as it exits.
void end_embedded_petsc();

}  // namespace groutflow
