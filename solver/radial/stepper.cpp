#include "solver/radial/stepper.hpp"

#include <algorithm>
#include <cmath>

#include "solver/radial/losses.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

/// Holds a joint at the rate with which it has taken `volume` since the step began. The injected
/// volume is then exactly the integral of the schedule, whatever the method. That rate need not
/// equal the scheduled one at the stage's time.
void hold_volume(RungeKuttaStage& stage, Control control, double volume) {
  stage.control = control;
  stage.target = (volume - stage.explicit_part.front()) / stage.implicit_step;
}

/// Gives the only joint its part of the pump's condition.
void hold_alone(RungeKuttaStage& stage, const PumpCondition& pump) {
  const double count = stage.problem.count;
  stage.control = pump.control;
  stage.target = pump.control == Control::pressure ? pump.target : pump.target / count;
  if (pump.control == Control::rate || pump.control == Control::closed)
    hold_volume(stage, pump.control, stage.target);
}

}  // namespace

Stepper::Stepper(HoleProblem& hole, BoreholeNewton& newton)
    : hole_(hole),
      newton_(newton),
      state_(empty_hole(hole, hole.start)),
      previous_(hole.joints.size()) {}

void Stepper::mark_discontinuity() {
  after_discontinuity_ = true;
  state_.now.since_discontinuity = 0;
  for (State& joint : state_.joints) joint.now.since_discontinuity = 0;
}

void Stepper::change_mix(std::size_t mix) {
  for (std::size_t i = 0; i < hole_.joints.size(); ++i) {
    std::vector<Batch>& batches = hole_.joints[i].batches;
    const double volume = state_.joints[i].volume();
    // A joint that took none of the last mix has no batch of it.
    if (batches.back().volume_ahead >= volume) {
      batches.back().mix = mix;
    } else {
      batches.push_back({volume, mix});
    }
  }
}

void Stepper::accept(Step step) {
  for (std::size_t i = 0; i < hole_.joints.size(); ++i) {
    State& from = state_.joints[i];
    const State& end = step.end.joints[i];
    if (end.volume() == 0) continue;
    InjectionLog& log = hole_.joints[i].log;
    const double last_rate = end.rates.front();
    log.append(from.now.since_start, step.size, end.volume() - log.volume(),
               after_discontinuity_ ? last_rate : from.rates.front(), last_rate,
               after_discontinuity_ || from.rates.front() <= step.plug_flows[i]);
    if (!end.losses.empty()) add_to_record(from, end, step.size, hole_.joints[i]);
    previous_[i].reset();
    if (!after_discontinuity_)
      previous_[i] = {from.now.since_discontinuity, std::move(from.solution)};
  }
  state_ = std::move(step.end);
  after_discontinuity_ = false;
}

PumpCondition Stepper::pump_condition(const Plan& plan, double duration) const {
  const Ceilings ceilings = plan.period.at(state_.now.time + duration);
  if (plan.control == Control::pressure) return {plan.control, ceilings.pressure};
  if (plan.control == Control::gin) return {plan.control, ceilings.gin};
  if (plan.control == Control::closed) return {plan.control, 0};
  return {plan.control, (plan.period.at(state_.now.time).rate + ceilings.rate) / 2 * duration};
}

/// Says of each joint what is held at its mouth, or that it shares the hole's pressure. `latest` is
/// the last Runge-Kutta stage that was solved.
void Stepper::connect(const Plan& plan, const PumpCondition& pump, const HoleState& latest,
                      std::vector<JointSystem>& systems) const {
  if (!hole_.several()) return hold_alone(systems.front().stage, pump);
  const bool by_volume = pump.control == Control::rate || pump.control == Control::closed;
  double explicit_volume = 0;
  for (const JointSystem& system : systems)
    explicit_volume += system.stage.problem.count * system.stage.explicit_part.front();
  // In a pause, or as a ramp ends on zero, the pump has nothing to share out.
  const bool idle = by_volume && (pump.target == 0 || pump.target <= explicit_volume * (1 + 1e-9));
  for (JointSystem& system : systems) {
    RungeKuttaStage& stage = system.stage;
    const auto start = std::ranges::find(plan.starts, system.joint, &JointStart::joint);
    if (start != plan.starts.end()) {
      stage.control = start->control;
      stage.target = start->target;
    } else if (idle) {
      const double share = pump.target == 0 ? 0 : stage.explicit_part.front() / explicit_volume;
      hold_volume(stage, Control::closed, share * pump.target);
    } else {
      system.shares = true;
      stage.control = latest.joints[system.joint].closed ? Control::closed : Control::pressure;
    }
  }
}

std::optional<double> Stepper::solve(std::vector<JointSystem>& systems, const PumpCondition& pump) {
  if (const std::optional<double> pressure = newton_.solve(systems, pump)) return pressure;
  // A failure is usually cured by a shorter step. After a discontinuity, or if the step is already
  // short, the cause is contact of the walls or a plug. A shorter step does not help with those, so
  // damped Newton is tried.
  if (!after_discontinuity_ &&
      systems.front().stage.duration >= 1e-3 * state_.now.since_discontinuity)
    return std::nullopt;
  hole_.fallbacks.count(Fallback::damped_newton);
  for (JointSystem& system : systems) system.stage.damped = true;
  return newton_.solve(systems, pump);
}

std::optional<Step> Stepper::integrate(const Plan& plan) {
  const bool any_esdirk = std::ranges::find(plan.by_esdirk, true) != plan.by_esdirk.end();
  const Tableau& first_order = any_esdirk ? backward_euler_beside_esdirk : backward_euler;
  std::vector<JointStep> parts;
  parts.reserve(plan.joints.size());
  for (std::size_t k = 0; k < plan.joints.size(); ++k) {
    const std::size_t i = plan.joints[k];
    const std::optional<Known>& previous = previous_[i];
    const Tableau& method = plan.by_esdirk[k] ? esdirk3 : first_order;
    parts.emplace_back(
        hole_.joints[i], state_.joints[i], previous && !after_discontinuity_ ? &*previous : nullptr,
        after_discontinuity_ ? restart_method : method, plan.size, after_discontinuity_);
  }

  Step step{state_, plan.size};
  std::vector<JointSystem> systems;
  systems.reserve(parts.size());
  const std::size_t stages = parts.front().method().stages;
  for (std::size_t stage = 1; stage < stages; ++stage) {
    systems.clear();
    for (std::size_t k = 0; k < parts.size(); ++k)
      systems.push_back({plan.joints[k], parts[k].stage(stage)});
    const double duration = systems.front().stage.duration;
    const PumpCondition pump = pump_condition(plan, duration);
    connect(plan, pump, step.end, systems);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      if (parts[k].guess(systems[k])) continue;
      failure_ = "no grout could be made to enter";
      return std::nullopt;
    }
    const std::optional<double> pressure = solve(systems, pump);
    if (!pressure) {
      failure_ = newton_.failure();
      return std::nullopt;
    }
    for (std::size_t k = 0; k < parts.size(); ++k)
      parts[k].record(systems[k], step.end.joints[plan.joints[k]]);
    step.end.now = state_.now.after(duration);
    step.end.set_time(step.end.now.time);
    step.end.reading = reading_of(hole_, step.end, *pressure);
    if (stage + 1 < stages) step.inside.push_back(step.end.reading);
  }

  step.plug_flows.resize(hole_.joints.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const std::size_t i = plan.joints[k];
    step.plug_flows[i] = parts[k].plug_flow();
    step.plug_flow += hole_.joints[i].count * parts[k].plug_flow();
    const double error = parts[k].error(step.end.joints[i]);
    if (k > 0 && (error <= step.error || std::isnan(step.error))) continue;
    step.error = error;
    step.error_order = parts[k].method().error_order;
  }
  step.unbalanced =
      std::ranges::find(plan.starts, Control::rate, &JointStart::control) != plan.starts.end();
  return step;
}

Stepper::Plan Stepper::plan_for(double size, const PumpPeriod& period, Control control) {
  Plan plan{size, period, control};
  if (hole_.several() && after_discontinuity_) {
    for (std::size_t i = 0; i < hole_.joints.size(); ++i) {
      if (state_.joints[i].volume() == 0) hole_.joints[i].start = state_.now.time;
    }
    const double held = pump_condition(plan, size).target;
    plan.starts =
        joint_starts(hole_, state_, size, control, control == Control::rate ? held / size : held);
  }
  // The joint that takes most of a set rate needs ESDIRK to follow that rate, however slow it is.
  const bool pumping = control == Control::rate && !period.pause();
  const State& busiest = *std::ranges::max_element(
      state_.joints, {}, [](const State& joint) { return joint.rates.front(); });
  for (std::size_t i = 0; i < hole_.joints.size(); ++i) {
    const State& joint = state_.joints[i];
    const bool starts = !hole_.several() ||
                        std::ranges::find(plan.starts, i, &JointStart::joint) != plan.starts.end();
    if (joint.volume() == 0 && !starts) continue;
    plan.joints.push_back(i);
    plan.by_esdirk.push_back(!after_discontinuity_ &&
                             ((pumping && &joint == &busiest) ||
                              activity(hole_.joints[i], joint) > tuning::backward_euler_activity));
  }
  return plan;
}

std::optional<Step> Stepper::attempt(double size, const PumpPeriod& period, Control control) {
  Plan plan = plan_for(size, period, control);
  if (plan.joints.empty()) {
    failure_ = "no grout could be made to enter";
    return std::nullopt;
  }
  // Each pass moves at least one joint from ESDIRK to backward Euler.
  for (;;) {
    std::optional<Step> step = integrate(plan);
    bool again = false;
    for (std::size_t k = 0; k < plan.joints.size(); ++k) {
      if (!plan.by_esdirk[k]) continue;
      const std::size_t i = plan.joints[k];
      // ESDIRK's negative weights can empty the thin cells at a stalled crack's tip. Any other
      // failure calls for a shorter step.
      const bool unfit = step ? overshoots_rest(hole_.joints[i], state_.joints[i],
                                                step->end.joints[i], size, step->plug_flows[i])
                              : hole_.joints[i].definition.cracks();
      plan.by_esdirk[k] = !unfit;
      again = again || unfit;
    }
    if (!again) return step;
    hole_.fallbacks.count(step ? Fallback::backward_euler_at_rest
                               : Fallback::backward_euler_at_tip);
  }
}

}  // namespace groutflow::radial
