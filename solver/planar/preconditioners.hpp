#pragma once

#include <petscksp.h>

#include "solver/petsc/ranks.hpp"

// The preconditioners of the planar solver, from what this build of PETSc has.
namespace groutflow::planar {

/// Algebraic multigrid: hypre's BoomerAMG, or else PETSc's GAMG.
void use_multigrid(PC preconditioner);

/// A sparse Cholesky or LU factorisation. Its solver must have the prefix "direct_".
void use_factorisation(PC preconditioner, const Ranks& ranks, bool symmetric);

/// The most unknowns that are worth factorising on those ranks.
double most_factorised(const Ranks& ranks);

}  // namespace groutflow::planar
