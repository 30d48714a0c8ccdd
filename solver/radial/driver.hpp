#pragma once

#include <optional>
#include <string>

#include "solver/radial/events.hpp"
#include "solver/radial/mix_schedule.hpp"

namespace groutflow::radial {

/// Advances a run by steps that meet the tolerance, under the pump's ceiling that binds. A step
/// ends on the first event in it.
class Driver {
 public:
  /// `first_step` is the length of the step into the empty fracture.
  Driver(HoleProblem& hole, BoreholeNewton& newton, double first_step);

  /// Takes one step towards `forced_time`, no longer than `longest`. Returns false if none
  /// succeeds.
  bool advance(const PumpPeriod& period, double forced_time, double longest, double tolerance);

  /// Readies the pump for a period that begins now.
  void enter(const PumpPeriod& period, const PumpPeriod& previous);

  [[nodiscard]] const HoleState& state() const { return stepper_.state(); }
  /// What the pump held during the last step.
  [[nodiscard]] Control control() const { return held_; }
  /// The stop, other than a time, that the last step ended on.
  [[nodiscard]] std::optional<StopReason> stop() const { return stop_; }
  /// When the rate will have been low for long enough, if it stays so. Infinite if it is not low.
  [[nodiscard]] double low_rate_deadline() const {
    return low_rate_.deadline(hole_.definition.stop);
  }
  [[nodiscard]] std::optional<double> jacking_time() const { return jacking_time_; }
  [[nodiscard]] const std::vector<MixArrival>& mix_arrivals() const { return mixes_.arrivals(); }
  [[nodiscard]] int rejected_steps() const { return rejected_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  /// The outcome of trying a step. `step` is empty if it was rejected.
  struct Trial {
    std::optional<Step> step;
    double factor = 1;      ///< on its length, for the next step or the next try
    bool unsolved = false;  ///< Newton's method failed, or no control kept within the ceilings
  };

  [[nodiscard]] EventFunctions event_functions(const PumpPeriod& period, const Step& step) const;
  [[nodiscard]] std::optional<Control> overdue_switch(const PumpPeriod& period,
                                                      const Step& step) const;
  std::optional<Step> step_under_binding_ceiling(const PumpPeriod& period, double size);
  [[nodiscard]] bool hides_event(const PumpPeriod& period, const Step& step) const;
  bool cut_at_event(const PumpPeriod& period, Step& step);
  Trial try_step(const PumpPeriod& period, double size, double tolerance);
  double size_after_rejection(const Trial& trial, double size, int attempt);
  void accept(const PumpPeriod& period, Step step);
  void restart(double step);
  bool advance_by_shortening(const PumpPeriod& period, double forced_time, double longest,
                             double tolerance);

  HoleProblem& hole_;
  Stepper stepper_;
  MixSchedule mixes_;

  double proposed_;                  ///< the length of the next step
  Control control_ = Control::rate;  ///< for the next step
  Control held_ = Control::rate;     ///< in the last
  std::optional<StopReason> stop_;
  control::LowRateTimer low_rate_;
  std::optional<double> jacking_time_;
  int rejected_ = 0;
  std::string failure_;
};

}  // namespace groutflow::radial
