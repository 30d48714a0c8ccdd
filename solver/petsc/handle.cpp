#include "solver/petsc/handle.hpp"

#include <string>
#include <utility>

namespace groutflow {
namespace {

std::string& last_message() {
  static std::string message;
  return message;
}

std::string describe(PetscErrorCode code) {
  std::string message = std::exchange(last_message(), {});
  const char* text = nullptr;
  if (message.empty() && PetscErrorMessage(code, &text, nullptr) == 0 && text != nullptr) {
    message = text;
  }
  return message.empty() ? "error " + std::to_string(code) : message;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code != 0) throw PetscFailure("PETSc: " + describe(code));
}

void check_options(PetscErrorCode code) {
  if (code != 0) throw PetscOptionError("PETSc refused the options after --: " + describe(code));
}

PetscErrorCode remember_error(MPI_Comm /*comm*/, int /*line*/, const char* /*function*/,
                              const char* /*file*/, PetscErrorCode code, PetscErrorType type,
                              const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL && message != nullptr) last_message() = message;
  return code;
}

bool user_gave(const char* option) {
  PetscBool given = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, option, &given));
  return given == PETSC_TRUE;
}

void default_option(const char* option, const char* value) {
  if (!user_gave(option)) check(PetscOptionsSetValue(nullptr, option, value));
}

}  // namespace groutflow
