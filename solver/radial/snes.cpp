#include "solver/radial/snes.hpp"

#include <petscdmda.h>
#include <petscsnes.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "solver/petsc/handle.hpp"

namespace groutflow::radial {
namespace {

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

class Snes::Objects {
 public:
  Objects(const Ranks& ranks, const Case& c)
      : comm_(MPI_Comm_f2c(ranks.handle())), dense_(c.fracture.non_local()) {
    const std::size_t nodes = static_cast<std::size_t>(c.numerics.cells) + 2;
    incoming_.resize(nodes);
    create_grid(nodes, ranks.size());
    create_matrix(nodes);
    create_solver(ranks.size());
  }

  Verdict solve(Iterate& iterate, const Solution& guess) {
    iterate_ = &iterate;
    scatter(guess, unknowns_);
    // Some choices of solver are refused only when it is first set up.
    (std::exchange(set_up_, true) ? check : check_options)(SNESSolve(snes_, nullptr, unknowns_));
    PetscInt count = 0;
    check(SNESGetIterationNumber(snes_, &count));
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    check(SNESGetConvergedReason(snes_, &reason));
    evaluate(unknowns_);
    return {reason > 0, static_cast<int>(count), SNESConvergedReasons[reason]};
  }

  [[nodiscard]] NodeRange own() const { return own_; }

  template <class Entry>
  void all_gather(std::vector<Entry>& by_node) const {
    if (nodes_per_rank_.size() == 1) return;
    std::vector<int> counts;
    std::vector<int> offsets{0};
    for (const PetscInt nodes : nodes_per_rank_) {
      counts.push_back(static_cast<int>(nodes) * static_cast<int>(sizeof(Entry)));
      offsets.push_back(offsets.back() + counts.back());
    }
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, by_node.data(), counts.data(), offsets.data(),
                   MPI_BYTE, comm_);
  }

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
    const PetscInt* counts = nullptr;
    check(DMDAGetOwnershipRanges(grid_, &counts, nullptr, nullptr));
    nodes_per_rank_.assign(counts, counts + ranks);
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
    // test_convergence() counts the iterations, unless the user does.
    check(
        SNESSetTolerances(snes_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1000, PETSC_DEFAULT));
    check(SNESSetConvergenceTest(snes_, test_convergence, this, nullptr));
    SNESLineSearch search = nullptr;
    check(SNESGetLineSearch(snes_, &search));
    check(SNESLineSearchSetType(search, SNESLINESEARCHBASIC));
    check(SNESLineSearchSetPreCheck(search, safeguard_update, this));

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

  void gather(Vec vector, Solution& whole) const {
    read(vector, [&](const PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node, values += 2) {
        whole[node] = {values[0] * scales().unit(node).pressure,
                       values[1] * scales().unit(node).flow};
      }
    });
    all_gather(whole);
  }

  void scatter(const Solution& whole, Vec vector) const {
    write(vector, [&](PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node) {
        *values++ = whole[node].pressure / scales().unit(node).pressure;
        *values++ = whole[node].flow / scales().unit(node).flow;
      }
    });
  }

  void evaluate(Vec x) {
    gather(x, incoming_);
    iterate_->evaluate_at(incoming_);
  }

  [[nodiscard]] const Scales& scales() const { return iterate_->scales(); }
  [[nodiscard]] const NodeEquations& equations(std::size_t node) const {
    return iterate_->equations()[node - own_.first];
  }

  void fill_residual(Vec x, Vec residual) {
    evaluate(x);
    write(residual, [this](PetscScalar* values) {
      for (std::size_t node = own_.first; node < own_.last; ++node) {
        const auto weights = scales().weights(node);
        *values++ = weights[0] * equations(node).residual[0];
        *values++ = weights[1] * equations(node).residual[1];
      }
    });
  }

  void fill_jacobian(Mat matrix) {
    check(MatZeroEntries(matrix));
    constexpr std::size_t width = std::tuple_size_v<decltype(NodeEquations::blocks)>;
    std::array<PetscInt, width> columns{};
    std::array<PetscScalar, 4 * width> values{};
    for (std::size_t node = own_.first; node < own_.last; ++node) {
      const auto weights = scales().weights(node);
      for (std::size_t i = 0; i < width; ++i) {
        const Block& block = equations(node).blocks[i];
        const Unknowns unit = scales().unit(block.column);
        columns[i] = static_cast<PetscInt>(block.column);
        for (std::size_t row = 0; row < 2; ++row) {
          values[2 * (row * width + i)] = weights[row] * block.by[row].pressure * unit.pressure;
          values[2 * (row * width + i) + 1] = weights[row] * block.by[row].flow * unit.flow;
        }
      }
      const auto row = static_cast<PetscInt>(node);
      check(MatSetValuesBlocked(matrix, 1, &row, width, columns.data(), values.data(), ADD_VALUES));
      if (dense_ && node + 1 < incoming_.size()) add_non_local(matrix, node);
    }
  }

  void add_non_local(Mat matrix, std::size_t node) {
    const std::size_t width = incoming_.size() - 1;
    std::vector<PetscInt> columns(width);
    std::iota(columns.begin(), columns.end(), 0);
    std::vector<PetscScalar> values(4 * width);
    const Unknowns unit = scales().unit(width - 1);
    for (std::size_t row = 0; row < 2; ++row) {
      const std::vector<double>& derivatives = equations(node).non_local[row];
      if (derivatives.empty()) continue;  // a shut joint still keeps its places in the matrix
      const double weight = scales().weights(node)[row];
      for (std::size_t k = 0; k < width; ++k)
        values[2 * (row * width + k)] = weight * unit.pressure * derivatives[k];
      values[2 * (row + 1) * width - 1] = weight * unit.flow * derivatives.back();
    }
    const auto row = static_cast<PetscInt>(node);
    check(MatSetValuesBlocked(matrix, 1, &row, static_cast<PetscInt>(width), columns.data(),
                              values.data(), ADD_VALUES));
  }

  /// PETSc subtracts `update` from `x`.
  void limit_update(Vec x, Vec update) {
    evaluate(x);
    gather(update, incoming_);
    iterate_->limit_update(incoming_);
    scatter(incoming_, update);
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
      self.evaluate(x);
      if (action != matrix) self.iterate_->discard_jacobian();
      if (!self.iterate_->renews_jacobian()) return;
      self.fill_jacobian(matrix);
      // The two differ under -snes_mf_operator.
      for (Mat each : {matrix, action == matrix ? nullptr : action}) {
        if (each == nullptr) continue;
        check(MatAssemblyBegin(each, MAT_FINAL_ASSEMBLY));
        check(MatAssemblyEnd(each, MAT_FINAL_ASSEMBLY));
      }
    });
  }

  static PetscErrorCode safeguard_update(SNESLineSearch /*search*/, Vec x, Vec update,
                                         PetscBool* changed, void* context) {
    *changed = PETSC_TRUE;
    return guarded(context, [&](Objects& self) { self.limit_update(x, update); });
  }

  /// The user's tolerances can tighten the test, but never loosen it.
  static PetscErrorCode test_convergence(SNES snes, PetscInt iteration, PetscReal size,
                                         PetscReal update, PetscReal residual,
                                         SNESConvergedReason* reason, void* context) {
    return guarded(context, [&](Objects& self) {
      *reason = SNES_CONVERGED_FNORM_ABS;
      if (self.users_tolerances_) {
        check(SNESConvergedDefault(snes, iteration, size, update, residual, reason, nullptr));
      }
      const auto count = static_cast<int>(iteration);
      if (*reason < 0 || (*reason > 0 && self.iterate_->met(count))) return;
      const bool within_budget = self.users_iterations_ || count < self.iterate_->most_iterations();
      *reason = within_budget ? SNES_CONVERGED_ITERATING : SNES_DIVERGED_MAX_IT;
    });
  }

  MPI_Comm comm_;
  bool dense_;  ///< every cell's opening depends on every pressure
  Handle<DM, DMDestroy> grid_;
  Handle<Vec, VecDestroy> unknowns_;
  Handle<Vec, VecDestroy> residual_;
  Handle<Mat, MatDestroy> jacobian_;
  Handle<SNES, SNESDestroy> snes_;
  NodeRange own_;
  std::vector<PetscInt> nodes_per_rank_;
  bool users_iterations_ = false;
  bool users_tolerances_ = false;

  bool set_up_ = false;
  Iterate* iterate_ = nullptr;
  Solution incoming_;
};

Snes::Snes(const Ranks& ranks, const Case& c) : objects_(std::make_unique<Objects>(ranks, c)) {}

Snes::~Snes() = default;

NodeRange Snes::own() const { return objects_->own(); }

Verdict Snes::solve(Iterate& iterate, const Solution& guess) {
  return objects_->solve(iterate, guess);
}

void Snes::all_gather(std::vector<NodeOutcome>& by_node) const { objects_->all_gather(by_node); }

}  // namespace groutflow::radial
