#include "solver/planar/preconditioners.hpp"

#include <string_view>

#include "solver/petsc/handle.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

#ifdef PETSC_HAVE_MUMPS
constexpr bool has_mumps = true;
#else
constexpr bool has_mumps = false;
#endif

void factorise_on_one_rank(PC preconditioner, bool symmetric) {
#ifdef PETSC_HAVE_SUITESPARSE
  const std::string_view package = symmetric ? MATSOLVERCHOLMOD : MATSOLVERUMFPACK;
#else
  const std::string_view package = MATSOLVERPETSC;
#endif
  // CHOLMOD's supernodal factorisation starts threads, however few cores the rank has.
  default_option("-direct_mat_cholmod_factor", "simplicial");
  default_option("-direct_redundant_mat_cholmod_factor", "simplicial");
  check(PCSetType(preconditioner, symmetric ? PCCHOLESKY : PCLU));
  check(PCFactorSetMatSolverType(preconditioner, package.data()));
  // Nested dissection suits a grid better than the minimum degree that these would use.
  if (package != MATSOLVERUMFPACK) check(PCFactorSetMatOrderingType(preconditioner, MATORDERINGND));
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

int use_factorisation(PC preconditioner, const Ranks& ranks, bool symmetric, double cells) {
  if (ranks.size() == 1) {
    factorise_on_one_rank(preconditioner, symmetric);
    return tuning::quick_with_factors;
  }
  if (has_mumps && cells * ranks.size() > tuning::most_factorised) {
    check(PCSetType(preconditioner, symmetric ? PCCHOLESKY : PCLU));
    check(PCFactorSetMatSolverType(preconditioner, MATSOLVERMUMPS));
    return tuning::quick_with_mumps;
  }
  check(PCSetType(preconditioner, PCREDUNDANT));
  KSP copy = nullptr;
  check(PCRedundantGetKSP(preconditioner, &copy));
  PC own = nullptr;
  check(KSPGetPC(copy, &own));
  factorise_on_one_rank(own, symmetric);
  return tuning::quick_with_factors;
}

double most_factorised(const Ranks& ranks) {
  // With no parallel package, every rank holds the whole factor.
  return tuning::most_factorised / (has_mumps ? 1 : ranks.size());
}

}  // namespace groutflow::planar
