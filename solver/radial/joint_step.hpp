#pragma once

#include <optional>
#include <vector>

#include "solver/radial/borehole.hpp"
#include "solver/radial/tableau.hpp"

namespace groutflow::radial {

/// A solution that guesses may follow.
struct Known {
  double time = 0;  ///< since the last discontinuity
  Solution solution;
};

/// One joint's part in a trial step: its Runge-Kutta stages, their first guesses, and its error.
class JointStep {
 public:
  /// `previous` is the solution a step before `from`, or null after a discontinuity.
  JointStep(const Problem& problem, const State& from, const Known* previous, const Tableau& method,
            double size, bool after_discontinuity);

  /// A stage's equations, but for what is held at the hole.
  [[nodiscard]] RungeKuttaStage stage(std::size_t index) const;

  /// Gives a system its first guess. Returns false if no grout can be made to enter.
  bool guess(JointSystem& system);

  /// Takes in a solved stage, and writes the joint's state at its time.
  void record(JointSystem& system, State& end);

  /// The embedded error estimate, relative, once all stages are recorded.
  [[nodiscard]] double error(const State& end) const;
  [[nodiscard]] const Tableau& method() const { return method_; }
  /// RungeKuttaStage::plug_flow of the last stage.
  [[nodiscard]] double plug_flow() const { return plug_flow_; }

 private:
  using Rates = std::vector<std::vector<double>>;  ///< by stage and node

  [[nodiscard]] std::vector<double> weighted(const Tableau::Row& weights, const Rates& rates) const;
  void add_loss_rates(const State& state);
  [[nodiscard]] Solution extrapolated(const RungeKuttaStage& stage) const;

  const Problem& problem_;
  const State& from_;
  const Known* previous_;
  const Tableau& method_;
  double size_;
  bool after_discontinuity_;
  Rates rates_;
  Rates loss_rates_;
  double label_miss_ = 0;
  std::vector<Known> known_;
  bool afresh_ = false;
  double plug_flow_ = 0;
};

/// Whether a step has drawn grout back. ESDIRK does so when it overshoots the moment of rest.
bool overshoots_rest(const Problem& problem, const State& from, const State& end, double size,
                     double plug_flow);

}  // namespace groutflow::radial
