#include "solver/planar/preconditioners.hpp"

#include <string_view>

#include "solver/petsc/handle.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The package for direct solves, or null if PETSc has none for so many ranks.
const char* factoriser(const Ranks& ranks, [[maybe_unused]] bool symmetric) {
#ifdef PETSC_HAVE_SUITESPARSE
  if (ranks.size() == 1) return symmetric ? MATSOLVERCHOLMOD : MATSOLVERUMFPACK;
#endif
#ifdef PETSC_HAVE_MUMPS
  constexpr const char* parallel = MATSOLVERMUMPS;
#else
  constexpr const char* parallel = nullptr;
#endif
  return parallel == nullptr && ranks.size() == 1 ? MATSOLVERPETSC : parallel;
}

}  // namespace

void use_multigrid(PC preconditioner) {
#ifdef PETSC_HAVE_HYPRE
  check(PCSetType(preconditioner, PCHYPRE));
#else
  check(PCSetType(preconditioner, PCGAMG));
#endif
  default_option("-pc_hypre_boomeramg_coarsen_type", "HMIS");
  default_option("-pc_hypre_boomeramg_interp_type", "ext+i");
  default_option("-pc_hypre_boomeramg_agg_nl", "1");
  default_option("-pc_hypre_boomeramg_P_max", "4");
  default_option("-pc_hypre_boomeramg_strong_threshold", "0.4");
  default_option("-pc_hypre_boomeramg_relax_type_down", "l1-Gauss-Seidel");
  default_option("-pc_hypre_boomeramg_relax_type_up", "backward-l1-Gauss-Seidel");
  default_option("-pc_hypre_boomeramg_no_CF", "true");
  // The mobility changes by orders of magnitude as grout yields. GAMG must therefore follow the
  // strong connections, and must not keep its interpolation for a new matrix.
  default_option("-pc_gamg_reuse_interpolation", "false");
  default_option("-pc_gamg_threshold", "0.05");
  default_option("-mg_levels_ksp_type", "richardson");
  default_option("-mg_levels_ksp_max_it", "1");
  default_option("-mg_levels_pc_type", "sor");
}

void use_factorisation(PC preconditioner, const Ranks& ranks, bool symmetric) {
  const char* package = factoriser(ranks, symmetric);
  if (package == nullptr) {
    check(PCSetType(preconditioner, PCREDUNDANT));
    return;
  }
  // CHOLMOD's supernodal factorisation starts threads, however few cores the rank has.
  default_option("-direct_mat_cholmod_factor", "simplicial");
  check(PCSetType(preconditioner, symmetric ? PCCHOLESKY : PCLU));
  check(PCFactorSetMatSolverType(preconditioner, package));
  // Nested dissection suits a grid better than the minimum degree that these would use.
  if (ranks.size() == 1 && (symmetric || std::string_view(package) == MATSOLVERPETSC))
    check(PCFactorSetMatOrderingType(preconditioner, MATORDERINGND));
}

double most_factorised(const Ranks& ranks) {
  // With no parallel package, every rank holds the whole factor.
  return tuning::most_factorised / (factoriser(ranks, true) == nullptr ? ranks.size() : 1);
}

}  // namespace groutflow::planar
