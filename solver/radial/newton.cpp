#include "solver/radial/newton.hpp"

#include <fmt/format.h>

#include "solver/petsc/log.hpp"
#include "solver/petsc/session.hpp"
#include "solver/radial/linear_solver.hpp"
#include "solver/radial/snes.hpp"

namespace groutflow::radial {

class Newton::Objects {
 public:
  Objects(const Ranks& ranks, const Case& c)
      : snes_(c.numerics.snes || (c.numerics.petsc_options && petsc_has_solver_options())
                  ? std::make_unique<Snes>(ranks, c)
                  : nullptr),
        iterate_(
            snes_ ? ranks : Ranks::alone(), c,
            snes_ ? snes_->own() : NodeRange{0, static_cast<std::size_t>(c.numerics.cells) + 2}) {}

  bool solve(const RungeKuttaStage& stage, Solution& solution, std::vector<NodeOutcome>& outcome) {
    const LogScope logged(LogEvent::radial_newton);
    iterate_.begin(stage, solution);
    const Verdict verdict = snes_ ? snes_->solve(iterate_, solution) : solve_directly(solution);
    iterations_ += verdict.iterations;
    // PETSc's verdict alone is not enough: another solver or test may have been chosen by option.
    if (!verdict.converged || !iterate_.met(verdict.iterations)) {
      iterate_.discard_jacobian();
      failure_ = fmt::format(
          "Newton's method ended with {} after {} iterations, at a relative residual of {:.1e}",
          verdict.reason, verdict.iterations, iterate_.residual_norm().worst);
      return false;
    }
    solution = iterate_.trial();
    outcome.resize(solution.size());
    const NodeRange own = iterate_.own();
    for (std::size_t node = own.first; node < own.last; ++node)
      outcome[node] = iterate_.equations()[node - own.first].outcome;
    if (snes_) snes_->all_gather(outcome);
    return true;
  }

  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] int iterations() const { return iterations_; }

 private:
  Verdict solve_directly(const Solution& guess) {
    iterate_.evaluate_at(guess);
    int count = 0;
    for (; !iterate_.met(count); ++count) {
      if (count == iterate_.most_iterations()) return {false, count, "DIVERGED_MAX_IT"};
      if (!linear_.find_update(iterate_, update_)) return {false, count, "DIVERGED_LINEAR_SOLVE"};
      iterate_.apply(update_);
    }
    return {true, count, {}};
  }

  std::unique_ptr<Snes> snes_;
  Iterate iterate_;
  LinearSolver linear_;
  Solution update_;
  std::string failure_;
  int iterations_ = 0;
};

Newton::Newton(const Ranks& ranks, const Case& c) : objects_(std::make_unique<Objects>(ranks, c)) {}

Newton::~Newton() = default;

bool Newton::solve(const RungeKuttaStage& stage, Solution& solution,
                   std::vector<NodeOutcome>& outcome) {
  return objects_->solve(stage, solution, outcome);
}

std::string Newton::failure() const { return objects_->failure(); }

int Newton::iterations() const { return objects_->iterations(); }

}  // namespace groutflow::radial
