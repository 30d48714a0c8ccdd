#pragma once

#include <stdexcept>

namespace groutflow {

/// A call into PETSc failed.
struct PetscFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// PETSc refused an option that the user gave it. Every rank throws this alike.
struct PetscOptionError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace groutflow
