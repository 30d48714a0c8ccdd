#include "solver/fit/least_squares.hpp"

#include <petsctao.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <numeric>

#include "solver/petsc/handle.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

constexpr PetscInt most_iterations = 60;

/// A step that gains less than this share of one residual's square has moved the point by a few
/// hundredths of its standard error.
constexpr double least_gain = 1e-3;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Answers TAO's questions, and solves only once for each point.
class Search {
 public:
  Search(const SquaresProblem& problem, const Vector& start) : problem_(problem) {
    visit(start);
    scale_ = best_.squares;
  }

  [[nodiscard]] const Minimum& best() const { return best_; }
  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

  static PetscErrorCode objective(Tao /*tao*/, Vec x, PetscReal* value, void* self) {
    return guarded(x, self, [value](Search& search) {
      *value = search.residuals_ ? dot(*search.residuals_, *search.residuals_) / (2 * search.scale_)
                                 : infinity;
    });
  }

  static PetscErrorCode gradient(Tao /*tao*/, Vec x, Vec gradient, void* self) {
    return guarded(x, self, [gradient](Search& search) {
      const std::vector<Vector>& slopes = search.slopes();
      check(VecSet(gradient, 0));
      for (std::size_t i = 0; i < slopes.size(); ++i) {
        const double slope = search.residuals_ ? dot(slopes[i], *search.residuals_) : 0;
        check(
            VecSetValue(gradient, static_cast<PetscInt>(i), slope / search.scale_, INSERT_VALUES));
      }
      check(VecAssemblyBegin(gradient));
      check(VecAssemblyEnd(gradient));
    });
  }

  static PetscErrorCode hessian(Tao /*tao*/, Vec x, Mat matrix, Mat /*same*/, void* self) {
    return guarded(x, self, [matrix](Search& search) {
      const std::vector<Vector>& slopes = search.slopes();
      for (std::size_t i = 0; i < search.point_.size(); ++i) {
        for (std::size_t j = 0; j < search.point_.size(); ++j) {
          // The nudge keeps an axis that changes nothing from making the matrix singular.
          const double entry = slopes.empty() ? 0 : dot(slopes[i], slopes[j]) / search.scale_;
          check(MatSetValue(matrix, static_cast<PetscInt>(i), static_cast<PetscInt>(j),
                            i == j ? entry * (1 + 1e-9) + 1e-30 : entry, INSERT_VALUES));
        }
      }
      check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
      check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    });
  }

  // The solver's own error makes the gradient too rough for a test of its norm.
  static PetscErrorCode settled(Tao tao, void* self) {
    auto& search = *static_cast<Search*>(self);
    PetscInt iteration = 0;
    PetscReal slope = 0;
    const PetscErrorCode code =
        TaoGetSolutionStatus(tao, &iteration, nullptr, &slope, nullptr, nullptr, nullptr);
    if (code != 0) return code;
    const double gain = search.before_ - search.best_.squares;
    search.before_ = search.best_.squares;
    const double least = least_gain * search.best_.squares / static_cast<double>(search.count_);
    search.idle_ = gain < least ? search.idle_ + 1 : 0;
    if (slope == 0 || search.idle_ == 2 || search.best_.squares < 1e-14 * search.scale_)
      return TaoSetConvergedReason(tao, TAO_CONVERGED_USER);
    return iteration < most_iterations ? 0 : TaoSetConvergedReason(tao, TAO_DIVERGED_MAXITS);
  }

 private:
  /// No exception may pass through PETSc.
  template <class Work>
  static PetscErrorCode guarded(Vec x, void* self, const Work& work) {
    auto& search = *static_cast<Search*>(self);
    try {
      const PetscScalar* values = nullptr;
      check(VecGetArrayRead(x, &values));
      const Vector point(values, values + search.point_.size());
      check(VecRestoreArrayRead(x, &values));
      if (point != search.point_) search.visit(point);
      work(search);
      return 0;
    } catch (const std::exception&) {
      search.error_ = std::current_exception();
      return PETSC_ERR_USER;
    }
  }

  void visit(const Vector& point) {
    point_ = point;
    slopes_.clear();
    if (point == best_.point) {
      residuals_ = best_residuals_;
      return;
    }
    residuals_ = problem_.residuals(point);
    const double squares = residuals_ ? dot(*residuals_, *residuals_) : infinity;
    if (!std::isfinite(squares)) residuals_.reset();
    if (!residuals_ || squares >= best_.squares) return;
    best_ = {point, squares};
    best_residuals_ = *residuals_;
    count_ = residuals_->size();
  }

  const std::vector<Vector>& slopes() {
    if (slopes_.empty() && residuals_) slopes_ = slopes_at(problem_, point_, *residuals_);
    return slopes_;
  }

  const SquaresProblem& problem_;
  Vector point_;
  std::optional<Vector> residuals_;
  std::vector<Vector> slopes_;
  Minimum best_;
  Vector best_residuals_;
  double scale_ = 1;
  double before_ = infinity;
  std::size_t count_ = 1;
  int idle_ = 0;
  std::exception_ptr error_;
};

}  // namespace

std::vector<Vector> slopes_at(const SquaresProblem& problem, const Vector& point,
                              const Vector& residuals) {
  std::vector<Vector> slopes;
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    const auto beside = [&](double sign) {
      Vector moved = point;
      moved[axis] = std::clamp(point[axis] + sign * problem.step(axis, point[axis]), 0.0, 1.0);
      std::optional<Vector> values = moved == point ? std::nullopt : problem.residuals(moved);
      return values ? std::pair(moved[axis], std::move(*values))
                    : std::pair(point[axis], residuals);
    };
    const auto [low, below] = beside(-1);
    auto [high, slope] = beside(1);
    for (std::size_t i = 0; i < slope.size(); ++i)
      slope[i] = high > low ? (slope[i] - below[i]) / (high - low) : 0;
    slopes.push_back(std::move(slope));
  }
  return slopes;
}

Minimum least_squares(const SquaresProblem& problem, const Vector& start) {
  Search search(problem, start);
  if (search.best().squares == infinity) return {start, infinity};
  if (search.best().squares == 0) return search.best();

  const auto size = static_cast<PetscInt>(start.size());
  Vector point = start;
  Handle<Vec, VecDestroy> x;
  Handle<Vec, VecDestroy> lower;
  Handle<Vec, VecDestroy> upper;
  Handle<Mat, MatDestroy> hessian;
  Handle<Tao, TaoDestroy> tao;
  check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, point.data(), x.out()));
  check(VecDuplicate(x, lower.out()));
  check(VecDuplicate(x, upper.out()));
  check(VecSet(lower, 0));
  check(VecSet(upper, 1));
  check(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, size, nullptr, hessian.out()));
  check(TaoCreate(PETSC_COMM_SELF, tao.out()));
  check(TaoSetType(tao, TAOBNTR));
  check(TaoSetSolution(tao, x));
  check(TaoSetVariableBounds(tao, lower, upper));
  check(TaoSetObjective(tao, Search::objective, &search));
  check(TaoSetGradient(tao, nullptr, Search::gradient, &search));
  check(TaoSetHessian(tao, hessian, hessian, Search::hessian, &search));
  check(TaoSetConvergenceTest(tao, Search::settled, &search));
  check(TaoSetInitialTrustRegionRadius(tao, 0.2));
  check(TaoSetMaximumFunctionEvaluations(tao, 10 * most_iterations));
  // Each value of the objective is a whole run, so none is spent on choosing the first radius.
  default_option("-tao_bnk_init_type", "constant");
  default_option("-tao_bnk_min_radius", "1e-6");
  default_option("-tao_bnk_as_type", "none");
  default_option("-tao_bnk_pc_type", "none");
  default_option("-tao_bnk_ksp_rtol", "1e-12");
  check_options(TaoSetFromOptions(tao));
  const PetscErrorCode code = TaoSolve(tao);
  search.rethrow();
  check(code);
  return search.best();
}

}  // namespace groutflow
