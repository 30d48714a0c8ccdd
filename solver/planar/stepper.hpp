#pragma once

#include <string>

#include "solver/planar/ages.hpp"
#include "solver/planar/newton.hpp"

namespace groutflow::planar {

struct Advance {
  State state;
  Sample sample;
  Flows flows;
  double cells = 0;  ///< by which the front went on
};

/// Chooses the length of each step, and takes it. Collective.
class Stepper {
 public:
  explicit Stepper(const Domain& domain) : domain_(domain), newton_(domain), ages_(domain) {}

  /// One step towards `forced_time`, which ends on the first stop that it meets. Nothing if none
  /// succeeds.
  std::optional<Advance> advance(const State& state, double forced_time, double longest);

  [[nodiscard]] int rejected() const { return rejected_; }
  [[nodiscard]] const LinearSystem& system() const { return newton_.system(); }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  /// Nothing if the step cannot stand.
  std::optional<Advance> attempt(const State& state, double size);
  std::optional<Advance> solve_on_grid(const State& state, double size);
  /// Notes why a step cannot stand, and the share of it to try next.
  std::nullopt_t reject(const char* why, double share_to_try);
  std::nullopt_t reject_advance(double cells);
  /// The step, or a shorter one that ends on the first stop in it.
  Advance cut_at_event(const State& state, Advance step);
  [[nodiscard]] double longest_by_laws(const State& state) const;

  const Domain& domain_;
  Newton newton_;
  Ages ages_;
  int rejected_ = 0;
  std::string failure_;
  double shrink_ = 1;
};

}  // namespace groutflow::planar
