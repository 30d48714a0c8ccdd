#include "solver/petsc/session.hpp"

#include <fmt/format.h>
#include <petscsys.h>

#include "solver/petsc/handle.hpp"
#include "solver/petsc/launcher.hpp"
#include "solver/petsc/start_up.hpp"

namespace groutflow {

PetscSession::PetscSession(std::vector<std::string> options) : words_(std::move(options)) {
  leave_launcher_if_alone();
  start_quickly_if_alone();
  // The program handles signals itself, so that an interrupted run keeps its results.
  words_.insert(words_.begin(), {"groutflow", "-no_signal_handler"});
  for (std::string& word : words_) arguments_.push_back(word.data());
  arguments_.push_back(nullptr);
  int count = static_cast<int>(words_.size());
  char** values = arguments_.data();
  check(PetscPushErrorHandler(remember_error, nullptr));
  check_options(PetscInitialize(&count, &values, nullptr, nullptr));
  note_options();
  prepare_packages();
}

// The error handler stays: it was made before PETSc chose its allocator, and -malloc_debug or a
// debugging build would refuse to free it.
PetscSession::~PetscSession() { static_cast<void>(PetscFinalize()); }

std::vector<std::string> PetscSession::unused_options() const {
  return options_left({words_.begin() + 2, words_.end()});
}

std::string petsc_version() {
  return fmt::format("{}.{}.{}", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR);
}

}  // namespace groutflow
