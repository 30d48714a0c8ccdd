#pragma once

#include <optional>
#include <string>

#include "solver/radial/events.hpp"

namespace groutflow::radial {

/// Advances a run by steps that meet the tolerance, under the limit that binds, ending on any
/// event.
class Driver {
 public:
  /// `first_step` is the length of the step into the empty fracture.
  Driver(Problem& problem, Newton& newton, double first_step);

  /// Takes one step towards `forced_time`, no longer than `longest`. Returns false if none
  /// succeeds.
  bool advance(const PumpPeriod& period, double forced_time, double longest, double tolerance);

  /// Readies the pump for a period that begins now.
  void enter(const PumpPeriod& period, const PumpPeriod& previous);

  [[nodiscard]] const State& state() const { return stepper_.state(); }
  /// What the pump held during the last step.
  [[nodiscard]] Control control() const { return held_; }
  /// The stop, other than a time, that the last step ended on.
  [[nodiscard]] std::optional<StopReason> stop() const { return stop_; }
  /// When the rate will have been low for long enough, if it stays so.
  [[nodiscard]] std::optional<double> low_rate_deadline() const { return low_rate_deadline_; }
  [[nodiscard]] std::optional<double> jacking_time() const { return jacking_time_; }
  [[nodiscard]] int rejected_steps() const { return rejected_; }
  /// Those of them on which Newton's method failed.
  [[nodiscard]] int unsolved_steps() const { return unsolved_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] EventFunctions event_functions(const PumpPeriod& period, const Step& step) const;
  [[nodiscard]] std::optional<Control> overdue_switch(const PumpPeriod& period,
                                                      const Step& step) const;
  std::optional<Step> step_under_binding_limit(const PumpPeriod& period, double size);
  [[nodiscard]] bool hides_event(const PumpPeriod& period, const Step& step) const;
  std::optional<Step> cut_at_event(const PumpPeriod& period, Step step);
  std::optional<Step> judged_step(const PumpPeriod& period, double size, double tolerance,
                                  double& factor);
  void accept(const PumpPeriod& period, Step step);

  Problem& problem_;
  Stepper stepper_;

  double proposed_;
  Control control_ = Control::rate;
  Control held_ = Control::rate;
  std::optional<StopReason> stop_;
  std::optional<double> low_rate_deadline_;
  std::optional<double> jacking_time_;
  int rejected_ = 0;
  int unsolved_ = 0;
  std::string failure_;
};

}  // namespace groutflow::radial
