#include "solver/radial/newton.hpp"

#include <fmt/core.h>
#include <petscdmda.h>
#include <petscsnes.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "solver/petsc/handle.hpp"
#include "solver/radial/equations.hpp"
#include "solver/radial/safeguard.hpp"
#include "solver/radial/scales.hpp"

namespace groutflow::radial {
namespace {

// A shorter step cures a slow solve more cheaply than more iterations, except after a jump: the
// pressures and flows of a stiff fracture leap however short the step.
constexpr PetscInt iterations_in_stride = 20;
constexpr PetscInt iterations_after_jump = 60;

/// Reads or writes the entries of a vector that this rank owns.
template <class Use>
void read(Vec vector, const Use& use) {
  const PetscScalar* values = nullptr;
  check(VecGetArrayRead(vector, &values));
  use(values);
  check(VecRestoreArrayRead(vector, &values));
}

template <class Use>
void write(Vec vector, const Use& use) {
  PetscScalar* values = nullptr;
  check(VecGetArray(vector, &values));
  use(values);
  check(VecRestoreArray(vector, &values));
}

}  // namespace

class Newton::Objects {
 public:
  Objects(const Ranks& ranks, const Case& c)
      : comm_(MPI_Comm_f2c(ranks.handle())),
        dense_(std::holds_alternative<Elastic>(c.fracture.walls)) {
    const std::size_t nodes = static_cast<std::size_t>(c.numerics.cells) + 2;
    create_grid(nodes, ranks.size());
    create_matrix(nodes);
    create_solver(ranks.size());
  }

  bool solve(const Stage& stage, Solution& solution, std::vector<NodeOutcome>& outcome) {
    stage_ = &stage;
    scales_ = Scales(stage, solution);
    trial_.clear();
    misfit_ = {infinity, infinity};
    best_ = infinity;
    const double stride = stage.weight / stage.now().since_jump;
    const bool alike = reuse_under_ > 0 && stage.inner && std::abs(stride / stride_ - 1) < 0.2;
    reuse_under_ = alike ? 0.01 : 0;
    if (!alike) stride_ = stride;
    write(unknowns_, [&](PetscScalar* x) {
      for (std::size_t node = own_.first; node < own_.last; ++node) {
        *x++ = solution[node].pressure / scales_.unit(node).pressure;
        *x++ = solution[node].flow / scales_.unit(node).flow;
      }
    });
    // Some choices of solver are refused only when it is first set up.
    (iterations_ == 0 ? check_options : check)(SNESSolve(snes_, nullptr, unknowns_));
    PetscInt count = 0;
    check(SNESGetIterationNumber(snes_, &count));
    iterations_ += static_cast<int>(count);

    // PETSc's verdict alone is not enough: another solver or test may have been chosen by option.
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    check(SNESGetConvergedReason(snes_, &reason));
    evaluate(unknowns_);
    if (reason <= 0 || !met(count)) {
      reuse_under_ = 0;
      failure_ =
          fmt::format("Newton's method ended with {} after {} iterations, at a misfit of {:.1e}",
                      SNESConvergedReasons[reason], count, misfit_.worst);
      return false;
    }
    solution = trial_;
    outcome.resize(trial_.size());
    for (std::size_t node = own_.first; node < own_.last; ++node) {
      outcome[node] = equations_[node - own_.first].outcome;
    }
    share(outcome);
    return true;
  }

  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] int iterations() const { return iterations_; }

 private:
  void create_grid(std::size_t nodes, int ranks) {
    check(DMDACreate1d(comm_, DM_BOUNDARY_NONE, static_cast<PetscInt>(nodes), 2, 1, nullptr,
                       grid_.out()));
    check(DMSetUp(grid_));
    check(DMDASetFieldName(grid_, 0, "pressure"));
    check(DMDASetFieldName(grid_, 1, "flow"));
    check(DMCreateGlobalVector(grid_, unknowns_.out()));
    check(DMCreateGlobalVector(grid_, residual_.out()));
    PetscInt first = 0;
    PetscInt count = 0;
    check(DMDAGetCorners(grid_, &first, nullptr, nullptr, &count, nullptr, nullptr));
    own_ = {static_cast<std::size_t>(first), static_cast<std::size_t>(first + count)};
    const PetscInt* shares = nullptr;
    check(DMDAGetOwnershipRanges(grid_, &shares, nullptr, nullptr));
    shares_.assign(shares, shares + ranks);
  }

  // The DMDA's own matrix has no room for the columns of the front. Blocks of 2 by 2 let the
  // factorisation pivot, which the equations of a rigid joint need.
  void create_matrix(std::size_t nodes) {
    std::vector<PetscInt> inside;
    std::vector<PetscInt> outside;
    for (std::size_t node = own_.first; node < own_.last; ++node) {
      const auto columns = block_columns(node, nodes);
      std::set<std::size_t> distinct(columns.begin(), columns.end());
      for (std::size_t other = 0; dense_ && other + 1 < nodes; ++other) distinct.insert(other);
      const auto owned =
          std::distance(distinct.lower_bound(own_.first), distinct.lower_bound(own_.last));
      inside.push_back(static_cast<PetscInt>(owned));
      outside.push_back(static_cast<PetscInt>(distinct.size()) - inside.back());
    }
    const auto rows = static_cast<PetscInt>(2 * inside.size());
    check(MatCreateBAIJ(comm_, 2, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, inside.data(), 0,
                        outside.data(), jacobian_.out()));
    check(MatSetOption(jacobian_, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  }

  void create_solver(int ranks) {
    check(SNESCreate(comm_, snes_.out()));
    check(SNESSetDM(snes_, grid_));
    check(SNESSetType(snes_, SNESNEWTONLS));
    check(SNESSetFunction(snes_, residual_, form_residual, this));
    check(SNESSetJacobian(snes_, jacobian_, jacobian_, form_jacobian, this));
    check(SNESSetTolerances(snes_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT,
                            iterations_after_jump, PETSC_DEFAULT));
    check(SNESSetConvergenceTest(snes_, test_convergence, this, nullptr));
    SNESLineSearch search = nullptr;
    check(SNESGetLineSearch(snes_, &search));
    check(SNESLineSearchSetType(search, SNESLINESEARCHBASIC));
    check(SNESLineSearchSetPreCheck(search, safeguard_move, this));

    KSP linear = nullptr;
    PC factor = nullptr;
    check(SNESGetKSP(snes_, &linear));
    check(KSPSetType(linear, KSPPREONLY));
    check(KSPGetPC(linear, &factor));
    if (ranks > 1 && !user_gave("-pc_type")) {
      check(PCSetType(factor, PCREDUNDANT));
      check(PCRedundantGetKSP(factor, &linear));
      check(KSPGetPC(linear, &factor));
    }
    check(PCSetType(factor, PCLU));
    check(PCFactorSetMatOrderingType(factor, MATORDERINGNATURAL));

    users_iterations_ = user_gave("-snes_max_it");
    users_tolerances_ =
        user_gave("-snes_rtol") || user_gave("-snes_atol") || user_gave("-snes_stol");
    check_options(SNESSetFromOptions(snes_));
  }

  /// Gives every rank the entries that the others own.
  template <class Entry>
  void share(std::vector<Entry>& by_node) const {
    if (shares_.size() == 1) return;
    std::vector<int> counts;
    std::vector<int> offsets{0};
    for (const PetscInt nodes : shares_) {
      counts.push_back(static_cast<int>(nodes) * static_cast<int>(sizeof(Entry)));
      offsets.push_back(offsets.back() + counts.back());
    }
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, by_node.data(), counts.data(), offsets.data(),
                   MPI_BYTE, comm_);
  }

  void gather(Vec vector, Solution& whole) const {
    read(vector, [&](const PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node, values += 2) {
        whole[node] = {values[0] * scales_.unit(node).pressure,
                       values[1] * scales_.unit(node).flow};
      }
    });
    share(whole);
  }

  /// Brings the equations up to date with `x`. The Jacobian comes in the same pass, unless this
  /// trial is likely to be the last.
  void evaluate(Vec x, bool with_jacobian = false) {
    incoming_.resize(stage_->problem.nodes());
    gather(x, incoming_);
    if (incoming_ == trial_ && (has_jacobian_ || !with_jacobian)) return;
    has_jacobian_ =
        with_jacobian || (!dense_ && misfit_.worst * misfit_.worst > 3 * stage_->acceptable.worst);
    std::swap(incoming_, trial_);
    misfit_ = assemble(*stage_, trial_, own_, has_jacobian_, equations_);
    if (shares_.size() == 1) return;
    MPI_Allreduce(MPI_IN_PLACE, &misfit_.worst, 1, MPI_DOUBLE, MPI_MAX, comm_);
    MPI_Allreduce(MPI_IN_PLACE, &misfit_.mass, 1, MPI_DOUBLE, MPI_SUM, comm_);
  }

  /// A guess that has not been corrected once must meet the strictest test.
  [[nodiscard]] bool met(PetscInt iteration) const {
    return misfit_.within(iteration > 0 ? stage_->acceptable : converged);
  }

  void fill_residual(Vec x, Vec residual) {
    evaluate(x);
    write(residual, [this](PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node) {
        const auto weights = scales_.weights(node);
        *values++ = weights[0] * equations_[node - own_.first].residual[0];
        *values++ = weights[1] * equations_[node - own_.first].residual[1];
      }
    });
  }

  /// A dense factorisation costs many iterations. In PETSc's units the matrix changes slowly, so it
  /// is kept while it cuts the misfit fast. A step's last stage, which must converge furthest,
  /// renews it.
  bool keeps_matrix(Vec x) {
    evaluate(x);
    // A closed joint takes the very iterations of a rigid one, and so gives its answer.
    const Case& c = stage_->problem.definition;
    const bool open = c.entry_pressure() + trial_.front().pressure > c.ground.normal_stress;
    const bool keep = dense_ && open && misfit_.worst < reuse_under_;
    reuse_under_ = 0.05 * std::min(misfit_.worst, 0.3);
    return keep;
  }

  void fill_jacobian(Vec x, Mat matrix) {
    evaluate(x, true);
    check(MatZeroEntries(matrix));
    constexpr std::size_t width = std::tuple_size_v<decltype(NodeEquations::blocks)>;
    std::array<PetscInt, width> columns{};
    std::array<PetscScalar, 4 * width> values{};
    for (std::size_t node = own_.first; node < own_.last; ++node) {
      const auto weights = scales_.weights(node);
      for (std::size_t i = 0; i < width; ++i) {
        const Block& block = equations_[node - own_.first].blocks[i];
        const Unknowns unit = scales_.unit(block.column);
        columns[i] = static_cast<PetscInt>(block.column);
        for (std::size_t row = 0; row < 2; ++row) {
          values[2 * (row * width + i)] = weights[row] * block.by[row].pressure * unit.pressure;
          values[2 * (row * width + i) + 1] = weights[row] * block.by[row].flow * unit.flow;
        }
      }
      const auto row = static_cast<PetscInt>(node);
      check(MatSetValuesBlocked(matrix, 1, &row, width, columns.data(), values.data(), ADD_VALUES));
      if (dense_ && node + 1 < trial_.size()) add_distant(matrix, node);
    }
  }

  void add_distant(Mat matrix, std::size_t node) {
    const std::size_t width = trial_.size() - 1;
    std::vector<PetscInt> columns(width);
    std::iota(columns.begin(), columns.end(), 0);
    std::vector<PetscScalar> values(4 * width);
    const Unknowns unit = scales_.unit(width - 1);
    for (std::size_t row = 0; row < 2; ++row) {
      const std::vector<double>& slopes = equations_[node - own_.first].distant[row];
      const double weight = scales_.weights(node)[row];
      for (std::size_t k = 0; k < width; ++k)
        values[2 * (row * width + k)] = weight * unit.pressure * slopes[k];
      values[2 * (row + 1) * width - 1] = weight * unit.flow * slopes.back();
    }
    const auto row = static_cast<PetscInt>(node);
    check(MatSetValuesBlocked(matrix, 1, &row, static_cast<PetscInt>(width), columns.data(),
                              values.data(), ADD_VALUES));
  }

  /// PETSc subtracts `move` from `x`.
  void shorten(Vec x, Vec move) {
    evaluate(x);
    if (dense_) {
      Solution whole(trial_.size());
      gather(move, whole);
      const double share = elastic_share(*stage_, trial_, whole);
      check(VecScale(move, share));
      if (share < 1) reuse_under_ = 0;
    }
    const Safeguard safeguard(*stage_, trial_);
    // Half moves break the circles that Newton's method can run round a corner of a law.
    stalls_ = misfit_.worst < 0.9 * best_ ? 0 : stalls_ + 1;
    best_ = std::min(best_, misfit_.worst);
    const double damping = stalls_ >= 3 && stalls_ % 3 != 2 ? 0.5 : 1;
    write(move, [&](PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node, values += 2) {
        const Unknowns unit = scales_.unit(node);
        const Unknowns& now = trial_[node];
        const Unknowns proposed{now.pressure - values[0] * unit.pressure,
                                now.flow - values[1] * unit.flow};
        const Unknowns safe = safeguard(node, proposed);
        if (safe.pressure != proposed.pressure)
          values[0] = (now.pressure - safe.pressure) / unit.pressure;
        if (safe.flow != proposed.flow) values[1] = (now.flow - safe.flow) / unit.flow;
        values[0] *= damping;
        values[1] *= damping;
      }
    });
  }

  /// Keeps exceptions out of PETSc's C frames.
  template <class Work>
  static PetscErrorCode guarded(void* context, const Work& work) {
    try {
      work(*static_cast<Objects*>(context));
      return {};
    } catch (const std::exception& error) {
      return remember_error(MPI_COMM_SELF, 0, nullptr, nullptr, PETSC_ERR_LIB, PETSC_ERROR_INITIAL,
                            error.what(), nullptr);
    }
  }

  static PetscErrorCode form_residual(SNES /*snes*/, Vec x, Vec residual, void* context) {
    return guarded(context, [&](Objects& self) { self.fill_residual(x, residual); });
  }

  static PetscErrorCode form_jacobian(SNES /*snes*/, Vec x, Mat action, Mat matrix, void* context) {
    return guarded(context, [&](Objects& self) {
      if (action == matrix && self.keeps_matrix(x)) return;
      self.fill_jacobian(x, matrix);
      // The two differ under -snes_mf_operator.
      for (Mat each : {matrix, action == matrix ? nullptr : action}) {
        if (each == nullptr) continue;
        check(MatAssemblyBegin(each, MAT_FINAL_ASSEMBLY));
        check(MatAssemblyEnd(each, MAT_FINAL_ASSEMBLY));
      }
    });
  }

  static PetscErrorCode safeguard_move(SNESLineSearch /*search*/, Vec x, Vec move,
                                       PetscBool* changed, void* context) {
    *changed = PETSC_TRUE;
    return guarded(context, [&](Objects& self) { self.shorten(x, move); });
  }

  /// The user's tolerances can tighten the test, but never loosen it.
  static PetscErrorCode test_convergence(SNES snes, PetscInt iteration, PetscReal size,
                                         PetscReal move, PetscReal residual,
                                         SNESConvergedReason* reason, void* context) {
    return guarded(context, [&](Objects& self) {
      *reason = SNES_CONVERGED_FNORM_ABS;
      if (self.users_tolerances_) {
        check(SNESConvergedDefault(snes, iteration, size, move, residual, reason, nullptr));
      }
      if (*reason < 0 || (*reason > 0 && self.met(iteration))) return;
      const bool patient = self.users_iterations_ || self.stage_->after_jump;
      *reason = patient || iteration < iterations_in_stride ? SNES_CONVERGED_ITERATING
                                                            : SNES_DIVERGED_MAX_IT;
    });
  }

  MPI_Comm comm_;
  bool dense_;  ///< every cell feels every pressure
  Handle<DM, DMDestroy> grid_;
  Handle<Vec, VecDestroy> unknowns_;
  Handle<Vec, VecDestroy> residual_;
  Handle<Mat, MatDestroy> jacobian_;
  Handle<SNES, SNESDestroy> snes_;
  NodeRange own_;
  std::vector<PetscInt> shares_;  ///< nodes on each rank
  bool users_iterations_ = false;
  bool users_tolerances_ = false;

  const Stage* stage_ = nullptr;
  Scales scales_;
  Solution incoming_;
  Solution trial_;
  std::vector<NodeEquations> equations_;
  bool has_jacobian_ = false;
  Misfit misfit_;
  double best_ = infinity;
  double reuse_under_ = 0;  ///< the misfit under which the old matrix serves
  double stride_ = 1;       ///< the step against the time, when the matrix was made
  int stalls_ = 0;          ///< iterations since the misfit last improved
  std::string failure_;
  int iterations_ = 0;
};

Newton::Newton(const Ranks& ranks, const Case& c) : objects_(std::make_unique<Objects>(ranks, c)) {}

Newton::~Newton() = default;

bool Newton::solve(const Stage& stage, Solution& solution, std::vector<NodeOutcome>& outcome) {
  return objects_->solve(stage, solution, outcome);
}

std::string Newton::failure() const { return objects_->failure(); }

int Newton::iterations() const { return objects_->iterations(); }

}  // namespace groutflow::radial
