#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/radial/hole_state.hpp"
#include "solver/radial/joint_start.hpp"
#include "solver/radial/joint_step.hpp"

namespace groutflow::radial {

struct Step {
  HoleState end;
  double size = 0;   ///< s
  double error = 0;  ///< relative; the greatest of any joint
  int error_order = 1;
  std::vector<double> plug_flows{};  ///< by joint
  double plug_flow = 0;              ///< of them all
  std::vector<Reading> inside{};     ///< at the Runge-Kutta stages before the last
  /// A joint has started at a pressure of its own, so the next step must restart the integration.
  bool unbalanced = false;
};

/// Takes single time steps. It changes nothing until accept(), so steps can be tried freely.
class Stepper {
 public:
  Stepper(HoleProblem& hole, BoreholeNewton& newton);

  /// Tries a step by ESDIRK, or by backward Euler after a discontinuity. A joint also takes
  /// backward Euler near rest, or as a fallback. Returns nothing if a Runge-Kutta stage does not
  /// converge.
  std::optional<Step> attempt(double size, const PumpPeriod& period, Control control);

  void accept(Step step);

  /// Marks a discontinuity in the pump or the solution. The next step does not use the present
  /// rates.
  void mark_discontinuity();

  /// From now on, that mix enters the joints.
  void change_mix(std::size_t mix);

  [[nodiscard]] bool after_discontinuity() const { return after_discontinuity_; }
  [[nodiscard]] const HoleState& state() const { return state_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  /// A step to try, and the joints that take part in it.
  struct Plan {
    double size = 0;
    const PumpPeriod& period;
    Control control = Control::rate;
    std::vector<std::size_t> joints{};
    std::vector<bool> by_esdirk{};  ///< for each of `joints`
    std::vector<JointStart> starts{};
  };

  [[nodiscard]] Plan plan_for(double size, const PumpPeriod& period, Control control);
  [[nodiscard]] PumpCondition pump_condition(const Plan& plan, double duration) const;
  std::optional<Step> integrate(const Plan& plan);
  void connect(const Plan& plan, const PumpCondition& pump, const HoleState& latest,
               std::vector<JointSystem>& systems) const;
  std::optional<double> solve(std::vector<JointSystem>& systems, const PumpCondition& pump);

  HoleProblem& hole_;
  BoreholeNewton& newton_;
  HoleState state_;
  std::vector<std::optional<Known>> previous_;  ///< by joint

  bool after_discontinuity_ = true;
  std::string failure_;
};

}  // namespace groutflow::radial
