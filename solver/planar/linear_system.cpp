#include "solver/planar/linear_system.hpp"

#include <petscksp.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/petsc/handle.hpp"
#include "solver/planar/geometric_multigrid.hpp"
#include "solver/planar/preconditioners.hpp"
#include "solver/planar/sparse_matrix.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// Runs the body of a callback. No exception may pass through PETSc's C frames.
template <class Body>
PetscErrorCode for_petsc(const Body& body) {
  try {
    body();
    return {};
  } catch (const std::exception&) {
    return PETSC_ERR_LIB;
  }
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
  SparseMatrix matrix;
  Handle<Vec, VecDestroy> right{};
  Handle<Vec, VecDestroy> solution{};
  Handle<KSP, KSPDestroy> solver{};

  // For geometric multigrid.
  GeometricMultigrid multigrid{};
  const Grid* grid = nullptr;
  const Numbering* numbering = nullptr;
  const Coefficients* coefficients = nullptr;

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
    return ranks->last() ? values.size() : own;
  }

  static PetscErrorCode multiply(Mat matrix, Vec vector, Vec result) {
    return for_petsc([&] {
      Objects* self = nullptr;
      check(MatShellGetContext(matrix, static_cast<void*>(&self)));
      self->read(vector, self->room[0]);
      (*self->product)(self->room[0], self->room[1]);
      self->write(self->room[1], result);
      if (self->adds_matrix) check(MatMultAdd(self->matrix.get(), vector, result, result));
    });
  }

  static Objects& of(PC preconditioner) {
    Objects* self = nullptr;
    check(PCShellGetContext(preconditioner, static_cast<void*>(&self)));
    return *self;
  }

  static PetscErrorCode set_up_multigrid(PC preconditioner) {
    return for_petsc([&] {
      Objects& self = of(preconditioner);
      self.multigrid.set_up(*self.grid, *self.numbering, self.coefficients->cells);
    });
  }

  /// The shared unknowns get Jacobi's method.
  static PetscErrorCode apply_multigrid(PC preconditioner, Vec vector, Vec result) {
    return for_petsc([&] {
      Objects& self = of(preconditioner);
      const PetscScalar* from = nullptr;
      PetscScalar* to = nullptr;
      check(VecGetArrayRead(vector, &from));
      check(VecGetArrayWrite(result, &to));
      self.multigrid.apply({from, self.own}, {to, self.own});
      const std::vector<double>& diagonal = self.coefficients->shared;
      for (std::size_t i = 0; self.ranks->last() && i < diagonal.size(); ++i)
        to[self.own + i] = from[self.own + i] / diagonal[i];
      check(VecRestoreArrayWrite(result, &to));
      check(VecRestoreArrayRead(vector, &from));
    });
  }
};

LinearSystem::LinearSystem(const Grid& grid, Kind kind, bool corners)
    : grid_(grid), kind_(kind), corners_(corners), objects_(new Objects{{grid, corners}}) {}

LinearSystem::~LinearSystem() = default;

void LinearSystem::renumber(const Numbering& numbering) {
  numbering_ = &numbering;
  objects_->ranks = &grid_.ranks();
  objects_->own = numbering.cells().size();
  objects_->grid = &grid_;
  objects_->numbering = &numbering;
  if (wanted_ == Method::direct && numbering.total() > most_factorised(grid_.ranks()))
    wanted_for_ = 0;
  if (--wanted_for_ <= 0)
    ask_for(wanted_ == Method::direct ? Method::algebraic : Method::geometric,
            tuning::method_kept_for);
  wanted_ = std::max(wanted_, cheapest_method());
}

LinearSystem::Method LinearSystem::cheapest_method() const {
  const bool local = kind_ == Kind::symmetric || kind_ == Kind::diffusion;
  return local && GeometricMultigrid::suits(grid_.partition()) ? Method::geometric
                                                               : Method::algebraic;
}

void LinearSystem::ask_for(Method method, int numberings) {
  wanted_ = method;
  wanted_for_ = numberings;
}

void LinearSystem::use_shell_matrix() {
  Objects& on = *objects_;
  on.adds_matrix = kind_ == Kind::partly_non_local;
  check(MatDestroy(on.shell.out()));
  on.room.fill(std::vector<double>(on.own + numbering_->shared()));
  const auto rows = static_cast<PetscInt>(on.rows(on.room[0]));
  check(MatCreateShell(MPI_Comm_f2c(grid_.ranks().handle()), rows, rows, PETSC_DETERMINE,
                       PETSC_DETERMINE, &on, on.shell.out()));
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): PETSc takes any operation so
  check(
      MatShellSetOperation(on.shell, MATOP_MULT, reinterpret_cast<void (*)()>(Objects::multiply)));
  check(KSPSetOperators(on.solver, on.shell, on.matrix.get()));
  check(KSPSetType(on.solver, KSPGMRES));
  check(KSPGMRESSetRestart(on.solver, 60));
  if (kind_ == Kind::non_local) check(KSPSetNormType(on.solver, KSP_NORM_PRECONDITIONED));
}

void LinearSystem::choose_solver() {
  reuse_ = false;
  in_use_ = wanted_;
  check(KSPDestroy(objects_->solver.out()));
  check(KSPCreate(MPI_Comm_f2c(grid_.ranks().handle()), objects_->solver.out()));
  KSP solver = objects_->solver;
  check(KSPSetOperators(solver, objects_->matrix.get(), objects_->matrix.get()));
  check(KSPSetType(solver, kind_ == Kind::symmetric ? KSPCG : KSPBCGS));
  check(KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED));
  PC preconditioner = nullptr;
  check(KSPGetPC(solver, &preconditioner));
  const bool by_product = kind_ == Kind::non_local || kind_ == Kind::partly_non_local;
  if (by_product) use_shell_matrix();
  if (kind_ == Kind::transport) {
    check(KSPSetOptionsPrefix(solver, "age_"));
    check(PCSetType(preconditioner, PCBJACOBI));
  } else if (in_use_ == Method::direct) {
    check(KSPSetOptionsPrefix(solver, "direct_"));
    quick_ = use_factorisation(preconditioner, grid_.ranks(), kind_ == Kind::symmetric,
                               numbering_->total());
  } else if (kind_ == Kind::non_local && grid_.ranks().size() == 1 &&
             numbering_->total() <= tuning::most_factorised_crack) {
    check(PCSetType(preconditioner, PCLU));
  } else {
    use_multigrid(preconditioner);
  }
  if (in_use_ == Method::geometric) {
    check(PCSetType(preconditioner, PCSHELL));
    check(PCShellSetName(preconditioner, "geometric multigrid"));
    check(PCShellSetContext(preconditioner, objects_.get()));
    check(PCShellSetSetUp(preconditioner, Objects::set_up_multigrid));
    check(PCShellSetApply(preconditioner, Objects::apply_multigrid));
  }
  check(KSPSetTolerances(solver, PETSC_DEFAULT, 0, 1e8, PETSC_DEFAULT));
  check_options(KSPSetFromOptions(solver));
  check(PCSetUseAmat(preconditioner, PETSC_FALSE));  // or GAMG would smooth with the product
}

bool LinearSystem::iterate(double tolerance) {
  KSP solver = objects_->solver;
  const int with_stale =
      2 * (in_use_ == Method::direct ? quick_ : std::max(tuning::slow_algebraic, quick_));
  const int with_fresh = in_use_ == Method::geometric ? 2 * tuning::slow_geometric : 300;
  const int most = kind_ == Kind::transport ? 5000 : (reuse_ ? with_stale : with_fresh);
  check(KSPSetTolerances(solver, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, most));
  check(KSPSetReusePreconditioner(solver, reuse_ ? PETSC_TRUE : PETSC_FALSE));
  check(KSPSolve(solver, objects_->right, objects_->solution));
  PetscInt count = 0;
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check(KSPGetIterationNumber(solver, &count));
  check(KSPGetConvergedReason(solver, &reason));
  if (in_use_ == Method::direct) {
    reuse_ = reason > 0 && count <= quick_;
    return reason > 0;
  }

  iterations_ += static_cast<int>(count);
  ++iterated_;
  // Most of a non-local system's iterations are for what even a fresh preconditioner leaves out.
  if (!reuse_)
    quick_ = in_use_ == Method::geometric
                 ? tuning::quick_geometric
                 : std::max(tuning::quick_algebraic,
                            kind_ == Kind::non_local ? 2 * static_cast<int>(count) : 0);
  const bool fresh = !std::exchange(reuse_, reason > 0 && count <= quick_);
  if (fresh && in_use_ == Method::geometric && (reason < 0 || count > tuning::slow_geometric))
    ask_for(Method::algebraic, tuning::method_kept_for);
  if (fresh && in_use_ == Method::algebraic && corners_ && kind_ != Kind::non_local &&
      count > tuning::slow_algebraic && numbering_->total() <= most_factorised(grid_.ranks()))
    ask_for(Method::direct, tuning::method_kept_for);
  if (in_use_ != wanted_) choose_solver();
  return reason > 0;
}

bool LinearSystem::solve(const Coefficients& matrix, std::vector<double>& values, double tolerance,
                         const Product& product) {
  // While the unknowns stay the same, as near rest, the preconditioner may serve many steps.
  if (objects_->matrix.assemble(*numbering_, matrix) || in_use_ != wanted_) {
    check(VecDestroy(objects_->solution.out()));
    check(VecDestroy(objects_->right.out()));
    check(MatCreateVecs(objects_->matrix.get(), objects_->solution.out(), objects_->right.out()));
    choose_solver();
  }
  objects_->product = &product;
  objects_->write(values, objects_->right);
  ++solves_;
  objects_->coefficients = &matrix;
  // A solve that fails is repeated with a fresh preconditioner, and then with a stronger one.
  bool converged = false;
  for (bool better = true; better && !converged;) {
    better = reuse_ || in_use_ == Method::geometric;
    converged = iterate(tolerance);
  }
  objects_->read(objects_->solution, values);
  return converged;
}

}  // namespace groutflow::planar
