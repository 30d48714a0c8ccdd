#pragma once

#include <petscksp.h>

#include "solver/petsc/ranks.hpp"

// The preconditioners of the planar solver, from what this build of PETSc has.
namespace groutflow::planar {

/// Algebraic multigrid: hypre's BoomerAMG, or else PETSc's GAMG.
void use_multigrid(PC preconditioner);

/// A direct solver for so many cells. Each rank factorises the whole matrix while all those copies
/// are small, and else the ranks share the work by MUMPS. Returns the most iterations after which
/// the factors should serve another matrix. Its solver must have the prefix "direct_".
int use_factorisation(PC preconditioner, const Ranks& ranks, bool symmetric, double cells);

/// The most unknowns that are worth factorising on those ranks.
double most_factorised(const Ranks& ranks);

}  // namespace groutflow::planar
