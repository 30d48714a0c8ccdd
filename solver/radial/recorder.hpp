#pragma once

#include "solver/radial/hole_state.hpp"
#include "solver/radial/snapshots.hpp"

namespace groutflow::radial {

/// Builds the history and the profiles of a run: of the hole, and of each joint that the case
/// lists.
class Recorder {
 public:
  /// Without `whole`, a sample has only its time, radius and take, and no profile is kept.
  Recorder(const HoleProblem& hole, double planned_end, bool whole);

  /// Adds a time at which no grout has entered.
  void add_dry(const PumpPeriod& period, double time);
  void offer_snapshot(const HoleState& state) { snapshots_.offer(state); }

  /// Adds a step in which the pump held `control`.
  void add(const HoleState& state, const PumpPeriod& period, Control control);

  [[nodiscard]] const std::vector<Sample>& history() const { return history_; }

  /// Gives a result its history, profiles and peak pressure, and those of its joints.
  void fill(RunResult& result) const;

 private:
  [[nodiscard]] std::vector<double> shown_rates(const HoleState& state, const PumpPeriod& period,
                                                Control control) const;
  [[nodiscard]] Sample sum_of(const std::vector<Sample>& joints) const;
  void push(Sample sample, std::vector<Sample> joints);

  const HoleProblem& hole_;
  bool whole_;
  std::vector<Sample> history_;
  std::vector<std::vector<Sample>> joint_histories_;  ///< none for a case with one fracture
  Snapshots snapshots_;
};

}  // namespace groutflow::radial
