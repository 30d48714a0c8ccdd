#include "solver/planar/linear_system.hpp"

#include <petscksp.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/petsc/handle.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

bool is_last(const Ranks& ranks) { return ranks.rank() + 1 == ranks.size(); }

/// The package for direct solves, or null if PETSc was built without a suitable one.
const char* factoriser([[maybe_unused]] const Ranks& ranks, [[maybe_unused]] bool symmetric) {
#ifdef PETSC_HAVE_SUITESPARSE
  if (ranks.size() == 1) return symmetric ? MATSOLVERCHOLMOD : MATSOLVERUMFPACK;
#endif
#ifdef PETSC_HAVE_MUMPS
  return MATSOLVERMUMPS;
#else
  return nullptr;
#endif
}

void choose_multigrid(PC preconditioner) {
#ifdef PETSC_HAVE_HYPRE
  check(PCSetType(preconditioner, PCHYPRE));
  default_option("-pc_hypre_boomeramg_coarsen_type", "HMIS");
  default_option("-pc_hypre_boomeramg_interp_type", "ext+i");
  default_option("-pc_hypre_boomeramg_agg_nl", "1");
  default_option("-pc_hypre_boomeramg_P_max", "4");
  default_option("-pc_hypre_boomeramg_strong_threshold", "0.4");
  default_option("-pc_hypre_boomeramg_relax_type_down", "l1-Gauss-Seidel");
  default_option("-pc_hypre_boomeramg_relax_type_up", "backward-l1-Gauss-Seidel");
  default_option("-pc_hypre_boomeramg_no_CF", "true");
#else
  check(PCSetType(preconditioner, PCGAMG));
#endif
}

}  // namespace

Numbering::Numbering(const Grid& grid, std::vector<std::size_t> cells, std::size_t shared)
    : cells_(std::move(cells)), numbers_(grid.field(-1)), shared_(shared) {
  const Ranks& ranks = grid.ranks();
  std::vector<double> counts(static_cast<std::size_t>(ranks.size()));
  counts[static_cast<std::size_t>(ranks.rank())] = static_cast<double>(cells_.size());
  ranks.sum(counts);
  first_ = std::accumulate(counts.begin(), counts.begin() + ranks.rank(), 0.0);
  total_ = std::accumulate(counts.begin(), counts.end(), 0.0);
  double next = first_;
  for (const std::size_t k : cells_) numbers_[k] = next++;
  grid.update_ghosts(numbers_);
}

// The shared unknowns are the last rank's.
struct LinearSystem::Objects {
  Handle<Mat, MatDestroy> matrix;
  Handle<Vec, VecDestroy> right;
  Handle<Vec, VecDestroy> solution;
  Handle<KSP, KSPDestroy> solver;

  // For a non-local system.
  Handle<Mat, MatDestroy> shell{};
  const Product* product = nullptr;
  bool adds_matrix = false;
  const Ranks* ranks = nullptr;
  std::size_t own = 0;
  std::array<std::vector<double>, 2> room{};

  void read(Vec vector, std::vector<double>& values) const {
    const PetscScalar* array = nullptr;
    check(VecGetArrayRead(vector, &array));
    std::fill(std::copy_n(array, rows(values), values.begin()), values.end(), 0);
    check(VecRestoreArrayRead(vector, &array));
    ranks->sum(std::span(values).subspan(own));
  }

  void write(const std::vector<double>& values, Vec vector) const {
    PetscScalar* array = nullptr;
    check(VecGetArray(vector, &array));
    std::copy_n(values.begin(), rows(values), array);
    check(VecRestoreArray(vector, &array));
  }

  [[nodiscard]] std::size_t rows(const std::vector<double>& values) const {
    return is_last(*ranks) ? values.size() : own;
  }

  /// No exception may pass through PETSc's C frames.
  static PetscErrorCode multiply(Mat matrix, Vec vector, Vec result) {
    try {
      Objects* self = nullptr;
      check(MatShellGetContext(matrix, &self));
      self->read(vector, self->room[0]);
      (*self->product)(self->room[0], self->room[1]);
      self->write(self->room[1], result);
      if (self->adds_matrix) check(MatMultAdd(self->matrix, vector, result, result));
      return {};
    } catch (const std::exception&) {
      return PETSC_ERR_LIB;
    }
  }
};

LinearSystem::LinearSystem(const Grid& grid, Kind kind, bool corners)
    : grid_(grid), kind_(kind), corners_(corners) {}

LinearSystem::~LinearSystem() = default;

void LinearSystem::renumber(const Numbering& numbering) {
  numbering_ = &numbering;
  objects_.reset();
  objects_ = std::make_unique<Objects>();
  MPI_Comm comm = MPI_Comm_f2c(grid_.ranks().handle());
  const std::size_t own = numbering.cells_.size();
  objects_->ranks = &grid_.ranks();
  objects_->own = own;
  std::vector<PetscInt> near(own + (is_last(grid_.ranks()) ? numbering.shared_ : 0));
  std::vector<PetscInt> far(near.size());
  const auto rows = static_cast<PetscInt>(near.size());
  const auto others =
      static_cast<PetscInt>(numbering.total_ + static_cast<double>(numbering.shared_)) - rows;
  for (std::size_t i = 0; i < near.size(); ++i) {
    near[i] = std::min<PetscInt>(i < own ? 10 : 64, rows);
    const std::size_t k = i < own ? numbering.cells_[i] : 0;
    const std::size_t stride = grid_.stride();
    const bool inner =
        i < own && numbering.place(k - stride - 1) < own && numbering.place(k + stride + 1) < own;
    far[i] = std::min<PetscInt>(i < own ? (inner ? 1 : 9) : 64, others);
  }
  check(MatCreateAIJ(comm, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, near.data(), 0,
                     far.data(), objects_->matrix.out()));
  check(MatSetOption(objects_->matrix, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  check(MatSetOption(objects_->matrix, MAT_USE_INODES, PETSC_FALSE));
  check(MatCreateVecs(objects_->matrix, objects_->solution.out(), objects_->right.out()));

  factorising_ = numbering.total_ > tuning::most_factorised ? 0 : std::max(factorising_ - 1, 0);
  choose_solver();
}

void LinearSystem::use_shell_matrix() {
  Objects& on = *objects_;
  on.adds_matrix = kind_ == Kind::partly_non_local;
  check(MatDestroy(on.shell.out()));
  on.room.fill(std::vector<double>(on.own + numbering_->shared_));
  const auto rows = static_cast<PetscInt>(on.rows(on.room[0]));
  check(MatCreateShell(MPI_Comm_f2c(grid_.ranks().handle()), rows, rows, PETSC_DETERMINE,
                       PETSC_DETERMINE, &on, on.shell.out()));
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): PETSc takes any operation so
  check(
      MatShellSetOperation(on.shell, MATOP_MULT, reinterpret_cast<void (*)()>(Objects::multiply)));
  check(KSPSetOperators(on.solver, on.shell, on.matrix));
  check(KSPSetType(on.solver, KSPGMRES));
  check(KSPGMRESSetRestart(on.solver, 60));
  if (kind_ == Kind::non_local) check(KSPSetNormType(on.solver, KSP_NORM_PRECONDITIONED));
}

void LinearSystem::choose_solver() {
  reuse_ = false;
  check(KSPDestroy(objects_->solver.out()));
  check(KSPCreate(MPI_Comm_f2c(grid_.ranks().handle()), objects_->solver.out()));
  KSP solver = objects_->solver;
  check(KSPSetOperators(solver, objects_->matrix, objects_->matrix));
  check(KSPSetType(solver, kind_ == Kind::symmetric ? KSPCG : KSPBCGS));
  check(KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED));
  PC preconditioner = nullptr;
  check(KSPGetPC(solver, &preconditioner));
  const bool by_product = kind_ == Kind::non_local || kind_ == Kind::partly_non_local;
  if (by_product) use_shell_matrix();
  if (kind_ == Kind::transport) {
    check(KSPSetOptionsPrefix(solver, "age_"));
    check(PCSetType(preconditioner, PCBJACOBI));
  } else if (kind_ == Kind::non_local && grid_.ranks().size() == 1 &&
             numbering_->total_ <= tuning::most_factorised_crack) {
    check(PCSetType(preconditioner, PCLU));
  } else if (factorising_ > 0) {
    check(KSPSetOptionsPrefix(solver, "direct_"));
    // CHOLMOD's supernodal factorisation starts threads, however few cores the rank has.
    default_option("-direct_mat_cholmod_factor", "simplicial");
    check(PCSetType(preconditioner, kind_ == Kind::symmetric ? PCCHOLESKY : PCLU));
    check(PCFactorSetMatSolverType(preconditioner,
                                   factoriser(grid_.ranks(), kind_ == Kind::symmetric)));
  } else {
    choose_multigrid(preconditioner);
  }
  check(KSPSetTolerances(solver, PETSC_DEFAULT, 0, 1e8, PETSC_DEFAULT));
  check_options(KSPSetFromOptions(solver));
}

void LinearSystem::assemble(const Coefficients& matrix) {
  const Numbering& numbering = *numbering_;
  Mat target = objects_->matrix;
  check(MatZeroEntries(target));
  // Most rows touch only this rank's block, which takes values several times as fast as the whole.
  Mat own_block = target;
  if (grid_.ranks().size() > 1) check(MatMPIAIJGetSeqAIJ(target, &own_block, nullptr, nullptr));
  const auto first = static_cast<PetscInt>(numbering.first_);
  const PetscInt end = first + static_cast<PetscInt>(numbering.cells_.size());
  const auto number = [&](std::size_t k) { return static_cast<PetscInt>(numbering.numbers_[k]); };
  const auto shared = [&](std::size_t index) {
    return static_cast<PetscInt>(numbering.total_) + static_cast<PetscInt>(index);
  };
  for (std::size_t i = 0; i < numbering.cells_.size(); ++i) {
    const std::size_t k = numbering.cells_[i];
    std::array<PetscInt, 9> columns{};
    for (std::size_t at = 0; at < 9; ++at) {
      // PETSc ignores entries with a negative column index.
      const bool wanted = corners_ || at % 2 == 1 || at == centre || matrix.cells[i][at] != 0;
      columns[at] = wanted ? number(grid_.around(k, at)) : -1;
    }
    const bool inner = std::all_of(columns.begin(), columns.end(), [&](PetscInt column) {
      return column < 0 || (column >= first && column < end);
    });
    for (PetscInt& column : columns) column -= inner ? first : 0;
    Stencil row = matrix.cells[i];
    row[centre] *= 1 + tuning::diagonal_margin;
    check(MatSetValues(inner ? own_block : target, 1, &columns[centre], 9, columns.data(),
                       row.data(), ADD_VALUES));
  }
  for (const Coupling& one : matrix.couplings) {
    check(MatSetValue(target, number(numbering.cells_[one.place]), shared(one.shared), one.in_cell,
                      ADD_VALUES));
    check(MatSetValue(target, shared(one.shared), number(numbering.cells_[one.place]),
                      one.in_shared, ADD_VALUES));
  }
  for (std::size_t i = 0; i < matrix.shared.size() && is_last(grid_.ranks()); ++i)
    check(MatSetValue(target, shared(i), shared(i), matrix.shared[i], ADD_VALUES));
  check(MatAssemblyBegin(target, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(target, MAT_FINAL_ASSEMBLY));
}

bool LinearSystem::iterate(double tolerance) {
  KSP solver = objects_->solver;
  const int most = kind_ == Kind::transport
                       ? 5000
                       : (reuse_ ? 2 * std::max(tuning::slow_multigrid, quick_) : 300);
  check(KSPSetTolerances(solver, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, most));
  check(KSPSetReusePreconditioner(solver, reuse_ ? PETSC_TRUE : PETSC_FALSE));
  check(KSPSolve(solver, objects_->right, objects_->solution));
  PetscInt count = 0;
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check(KSPGetIterationNumber(solver, &count));
  check(KSPGetConvergedReason(solver, &reason));
  if (factorising_ > 0) return reason > 0;

  iterations_ += static_cast<int>(count);
  ++iterated_;
  // Most of a non-local system's iterations are for what even a fresh preconditioner leaves out.
  if (!reuse_)
    quick_ = std::max(tuning::quick_multigrid,
                      kind_ == Kind::non_local ? 2 * static_cast<int>(count) : 0);
  const bool fresh = !std::exchange(reuse_, reason > 0 && count <= quick_);
  if (fresh && corners_ && kind_ != Kind::non_local && count > tuning::slow_multigrid &&
      numbering_->total_ <= tuning::most_factorised && factoriser(grid_.ranks(), true) != nullptr) {
    factorising_ = tuning::factorised_for;
    choose_solver();
  }
  return reason > 0;
}

bool LinearSystem::solve(const Coefficients& matrix, std::vector<double>& values, double tolerance,
                         const Product& product) {
  assemble(matrix);
  objects_->product = &product;
  objects_->write(values, objects_->right);
  ++solves_;
  const bool stale = reuse_;
  const bool converged = iterate(tolerance) || (stale && iterate(tolerance));
  objects_->read(objects_->solution, values);
  return converged;
}

}  // namespace groutflow::planar
