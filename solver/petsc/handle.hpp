#pragma once

#include <petscsys.h>

#include "solver/petsc/errors.hpp"

// For source files only: this header includes PETSc, and is not installed.
namespace groutflow {

/// Throws PetscFailure, with PETSc's message, unless `code` is zero.
void check(PetscErrorCode code);

/// As check(), for calls that read the user's options: throws PetscOptionError.
void check_options(PetscErrorCode code);

bool user_gave(const char* option);

/// For a setting that PETSc takes only as an option. The user's own value stays.
void default_option(const char* option, const char* value);

/// An error handler that keeps PETSc's message for check() and prints nothing.
PetscErrorCode remember_error(MPI_Comm comm, int line, const char* function, const char* file,
                              PetscErrorCode code, PetscErrorType type, const char* message,
                              void* context);

/// Owns a PETSc object, and converts to it implicitly in PETSc's calls.
template <class Object, PetscErrorCode (*destroy)(Object*)>
class Handle {
 public:
  Handle() = default;
  ~Handle() { static_cast<void>(destroy(&object_)); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  Handle(Handle&&) = delete;
  Handle& operator=(Handle&&) = delete;

  operator Object() const { return object_; }  // NOLINT(google-explicit-constructor)
  Object* out() { return &object_; }

 private:
  Object object_ = nullptr;
};

}  // namespace groutflow
