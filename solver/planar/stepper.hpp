#pragma once

#include <string>

#include "solver/planar/ages.hpp"
#include "solver/planar/elastic/step.hpp"
#include "solver/planar/newton.hpp"

namespace groutflow::planar {

struct Advance {
  State state;
  Sample sample;
  Flows flows;
  double cells = 0;  ///< the front's advance, in cells
};

/// Chooses the length of each step, and takes it. Collective.
class Stepper {
 public:
  explicit Stepper(const Domain& domain) : domain_(domain), newton_(domain), ages_(domain) {
    if (domain.cracks()) crack_.emplace(domain);
  }

  /// Takes one step towards `forced_time`, cut short at the first stop that it meets. Returns
  /// nothing if every attempt fails.
  std::optional<Advance> advance(const State& state, double forced_time, double longest);

  /// For after the domain has moved to another grid.
  void forget_cells() { newton_.forget_cells(); }

  [[nodiscard]] int rejected() const { return rejected_; }
  [[nodiscard]] const LinearSystem& system() const {
    return crack_ ? crack_->system() : newton_.system();
  }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  /// Returns nothing if the step is rejected.
  std::optional<Advance> attempt(const State& state, double size);
  std::optional<Advance> solve_on_grid(const State& state, double size);
  std::optional<Advance> accept_crack(std::optional<CrackStep> step);
  /// Records why a step is rejected, and the share of its length to try next.
  std::nullopt_t reject(const char* why, double share_to_try);
  std::nullopt_t reject_advance(double cells);
  /// The step, or a shorter one that ends on the first stop in it.
  /// Nothing if a trial step fails.
  std::optional<Advance> cut_at_event(const State& state, Advance step);
  [[nodiscard]] double longest_hardening_step(const State& state) const;

  const Domain& domain_;
  Newton newton_;
  Ages ages_;
  std::optional<CrackSolver> crack_;  ///< in place of `newton_`, for an elastic crack
  int rejected_ = 0;
  std::string failure_;
  double shrink_ = 1;
};

}  // namespace groutflow::planar
