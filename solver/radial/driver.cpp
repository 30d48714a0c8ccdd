#include "solver/radial/driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/joints.hpp"
#include "solver/control/schedule.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

using control::Event;
using control::Events;

/// The state after a transient that is very short compared with `time_scale` does not depend on how
/// accurately the transient was followed. Steps under a thousandth of that scale therefore get a
/// looser tolerance.
double relaxed_tolerance(double tolerance, double size, double time_scale) {
  const double factor = std::clamp(std::sqrt(1e-3 * time_scale / size), 1.0, 200.0);
  return std::max(tolerance, std::min(tolerance * factor, tuning::loosest_tolerance));
}

}  // namespace

Driver::Driver(HoleProblem& hole, BoreholeNewton& newton, double first_step)
    : hole_(hole), stepper_(hole, newton), mixes_(hole.definition), proposed_(first_step) {
  if (hole.start < infinity && mixes_.update(hole.start, 0))
    stepper_.change_mix(mixes_.arrivals().back().mix);
}

/// Restarts the integration, with a `step` no longer than this.
void Driver::restart(double step) {
  stepper_.mark_discontinuity();
  proposed_ = std::min(proposed_, step);
}

void Driver::enter(const PumpPeriod& period, const PumpPeriod& previous) {
  if (period.continues(previous)) return;
  stepper_.mark_discontinuity();
  const Reading now = state().reading;
  // Under rate control the fracture changes gradually, so that control is tried first.
  if (period.rate.exists()) control_ = Control::rate;
  if (now.pressure > period.pressure.from || now.pressure * now.volume > period.gin.from)
    control_ = Control::closed;
  const double span = std::min(period.start - hole_.start, period.end - period.start);
  proposed_ = tuning::restart_fraction * span;
  if (!period.rate.exists()) return;
  // The first step adds a thousandth to the take at most, unless it can start a stalled crack
  // afresh.
  const double doubling_time = now.volume / period.rate.from;
  const double fresh_start_time = tuning::fresh_start_volume * doubling_time;
  const bool afresh = !hole_.several() &&
                      stalled_at_hole(hole_.joints.front(), state().joints.front()) &&
                      fresh_start_time < 1e-3 * span;
  // A step that adds no more than a plug can store would open the walls by less than the rounding.
  proposed_ =
      std::max(proposed_, std::min(100 * tuning::plug_compliance * doubling_time, 1e-2 * span));
  proposed_ =
      afresh ? std::max(fresh_start_time, 1e-4 * span) : std::min(proposed_, 1e-3 * doubling_time);
}

EventFunctions Driver::event_functions(const PumpPeriod& period, const Step& step) const {
  const double rate = total(hole_, state(), [](const State& joint) { return joint.rates.front(); });
  return {.hole = hole_,
          .period = period,
          .control = control_,
          .start_time = state().now.time,
          .start_rate = state().reading.rate,
          .after_discontinuity = stepper_.after_discontinuity(),
          .rate_is_low = low_rate_.running(),
          .has_jacked = jacking_time_.has_value(),
          .rate_scale = std::max(1e3 * step.plug_flow, 1e-2 * std::abs(rate)),
          .next_mix_take = mixes_.next_take(),
          .next_start_pressure = hole_.several() ? next_start_pressure(hole_, step.end) : infinity};
}

/// The control that the pump needed for the whole of a step, if it held another. A switch that was
/// still ahead as the step began is left to cut_at_event().
std::optional<Control> Driver::overdue_switch(const PumpPeriod& period, const Step& step) const {
  const EventFunctions functions = event_functions(period, step);
  Events after = functions.at(step.end.reading);
  if (!stepper_.after_discontinuity() && control::needed_control(after)) {
    // An infinite margin hides the switches that were still ahead, so that only overdue ones count.
    const Events before = functions.at(state().reading);
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (before[i].excess < -tuning::switch_margin) after[i].margin = infinity;
    }
  }
  return control::needed_control(after);
}

/// Tries each control once at most, beginning with the present one, and leaves the pump on the one
/// that keeps within every ceiling.
std::optional<Step> Driver::step_under_binding_ceiling(const PumpPeriod& period, double size) {
  std::vector<Control> untried = control::possible_controls(
      period.at(state().now.time), period.pause(), control_, state().reading.volume == 0);
  const Control first = untried.front();
  control_ = first;
  bool solved_all = true;
  // The loop ends when the next control has been tried already, or is not allowed.
  while (std::erase(untried, control_) > 0) {
    std::optional<Step> step = stepper_.attempt(size, period, control_);
    // After a discontinuity the first control may have no solution at all, which leaves no hint of
    // the right one. The others are then tried in turn.
    const bool may_guess_again = stepper_.after_discontinuity() && !untried.empty();
    if (!step) {
      if (std::exchange(solved_all, false)) failure_ = stepper_.failure();
      if (!may_guess_again) break;
      hole_.fallbacks.count(Fallback::other_control);
      control_ = untried.front();
    } else if (const std::optional<Control> other = overdue_switch(period, *step)) {
      if (solved_all) failure_ = "no step kept within all of the pump's limits";
      const bool tried = std::ranges::find(untried, *other) == untried.end();
      control_ = tried && may_guess_again ? untried.front() : *other;
    } else {
      return step;
    }
  }
  control_ = first;
  return std::nullopt;
}

/// Whether an event is passed inside the step, though not at either of its ends.
bool Driver::hides_event(const PumpPeriod& period, const Step& step) const {
  const EventFunctions functions = event_functions(period, step);
  for (const Reading& reading : step.inside) {
    const Events inside = functions.at(reading);
    for (std::size_t i = 0; i < inside.size(); ++i) {
      if (inside[i].excess <= tuning::hidden_event) continue;
      const double at_ends = std::max(functions.at(state().reading)[i].excess,
                                      functions.at(step.end.reading)[i].excess);
      if (at_ends < -tuning::hidden_event) return true;
    }
  }
  return false;
}

/// Shortens the step to end on the first event in it. Returns false if a trial step fails.
bool Driver::cut_at_event(const PumpPeriod& period, Step& step) {
  const EventFunctions functions = event_functions(period, step);
  const Events at_end = functions.at(step.end.reading);
  if (std::ranges::none_of(at_end, &Event::passed)) return true;

  const bool after_discontinuity = stepper_.after_discontinuity();
  const double nearest =
      after_discontinuity ? tuning::nearest_event_after_discontinuity : tuning::nearest_event;
  std::optional<Step> trial;
  const auto attempt = [&](double size) -> std::optional<Events> {
    trial = stepper_.attempt(size, period, control_);
    if (!trial) return std::nullopt;
    return functions.at(trial->end.reading);
  };
  const bool located = control::locate_event(
      after_discontinuity ? Events() : functions.at(state().reading), at_end,
      {.step = step.size,
       .shortest = std::max(nearest * step.size,
                            tuning::shortest_fraction * state().now.since_discontinuity),
       .smooth_trials = tuning::trials_for_smooth_event,
       .width = tuning::discontinuity_width,
       .attempt = attempt,
       .keep = [&] { step = std::move(trial.value()); }});
  if (!located) failure_ = stepper_.failure();
  return located;
}

void Driver::accept(const PumpPeriod& period, Step step) {
  const Case& c = hole_.definition;
  const EventFunctions functions = event_functions(period, step);
  const Reading now = step.end.reading;
  const Reading before = state().reading;
  const bool after_discontinuity = stepper_.after_discontinuity();
  const double size = step.size;
  const bool unbalanced = step.unbalanced;
  stepper_.accept(std::move(step));
  held_ = control_;
  if (unbalanced) restart(tuning::step_after_start * size);
  const double short_step = tuning::restart_fraction * state().now.since_start;
  if (mixes_.update(now.time, now.volume)) {
    stepper_.change_mix(mixes_.arrivals().back().mix);
    restart(short_step);
  }

  bool rate_fell = false;
  const Events events = functions.at(now);
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    if (!event.reached()) continue;
    if (event.kind == Event::Kind::stop && !stop_) stop_ = event.reason;
    if (event.kind == Event::Kind::jacking)
      jacking_time_ = after_discontinuity ? before.time : now.time;
    if (event.kind == Event::Kind::low_rate) rate_fell = true;
    if (event.kind == Event::Kind::joint_start) restart(short_step);
    // Where two ceilings run together, the pump stays on the one that it holds.
    if (event.kind == Event::Kind::pump_switch && !after_discontinuity &&
        functions.at(before)[i].excess < -tuning::switch_margin)
      control_ = event.control;
  }
  if (!c.stop.rate || stop_) return;
  const bool limited = control::ground_limits_rate(c, pump_status(hole_, period, held_, now.time));
  if (low_rate_.update(c.stop, {now.time, now.rate, tuning::rate_noise, limited, rate_fell}))
    stop_ = StopReason::rate;
}

Driver::Trial Driver::try_step(const PumpPeriod& period, double size, double tolerance) {
  Trial unsolved{std::nullopt, tuning::unsolved_factor, true};
  std::optional<Step> step = step_under_binding_ceiling(period, size);
  if (!step) return unsolved;

  const double ratio = hole_.definition.numerics.step_fraction ? 0 : step->error / tolerance;
  const double factor = std::clamp(tuning::step_safety * std::pow(ratio, -1.0 / step->error_order),
                                   tuning::least_step_factor, tuning::greatest_step_factor);
  if (!(ratio <= 1)) {
    failure_ = "the error of a step stayed above numerics.tolerance";
    return std::isnan(ratio) ? unsolved : Trial{std::nullopt, factor};
  }
  if (hides_event(period, *step)) {
    failure_ = "a limit of the pump or a stop could not be located";
    return {std::nullopt, 0.5};
  }
  if (!cut_at_event(period, *step)) return unsolved;
  // The ceiling that binds over a whole step need not bind over the shortened one: after a
  // discontinuity in the pressure, a shorter step has a higher mean rate.
  if (stepper_.after_discontinuity() && overdue_switch(period, *step)) {
    failure_ = "no step kept within all of the pump's limits";
    return {std::nullopt, step->size / size};
  }
  return {std::move(step), factor};
}

/// `attempt` counts from zero.
double Driver::size_after_rejection(const Trial& trial, double size, int attempt) {
  // An error that is still too large after one shortening comes from a kink in the solution. It
  // falls slowly with the step size, so the step is at least halved.
  const double shorter = size * (attempt > 0 ? std::min(trial.factor, 0.5) : trial.factor);
  const Moment now = state().now;
  const bool stuck = attempt >= tuning::attempts_before_restart ||
                     (trial.unsolved && shorter < tuning::stuck_fraction * now.since_discontinuity);
  // The solution can have a discontinuity of its own, as when the walls close. Shorter steps cannot
  // cross it, so the integration is restarted.
  if (stuck && !stepper_.after_discontinuity()) {
    hole_.fallbacks.count(Fallback::restart);
    stepper_.mark_discontinuity();
    return tuning::restart_fraction * now.since_start;
  }
  if (trial.unsolved) hole_.fallbacks.count(Fallback::shorter_step);
  return shorter;
}

// In grout that has nearly set, a short step after a discontinuity opens elastic walls only within
// a sliver of the first cell, which the mesh cannot hold. Shorter steps make that worse.
bool Driver::advance(const PumpPeriod& period, double forced_time, double longest,
                     double tolerance) {
  const double first = proposed_;
  const bool may_lengthen = stepper_.after_discontinuity() && state().reading.volume > 0;
  for (double factor = 1; !advance_by_shortening(period, forced_time, longest, tolerance);) {
    if (!may_lengthen || first * factor >= std::min(longest, forced_time - state().now.time) ||
        factor > tuning::greatest_lengthening)
      return false;
    hole_.fallbacks.count(Fallback::longer_step);
    factor *= tuning::longer_step_factor;
    proposed_ = first * factor;
  }
  return true;
}

bool Driver::advance_by_shortening(const PumpPeriod& period, double forced_time, double longest,
                                   double tolerance) {
  const Moment now = state().now;
  const std::optional<double> fraction = hole_.definition.numerics.step_fraction;
  if (fraction && !stepper_.after_discontinuity()) proposed_ = *fraction * now.since_start;
  const double left = forced_time - now.time;
  double wanted = std::min(proposed_, longest);
  for (int attempt = 0; attempt < tuning::most_attempts; ++attempt, ++rejected_) {
    const double size = control::step_towards(wanted, left, tuning::last_step_factor, 2);
    if (size < left && size <= tuning::shortest_fraction * state().now.since_discontinuity) break;
    const Control control = control_;
    Trial trial =
        try_step(period, size, relaxed_tolerance(tolerance, size, std::min(now.since_start, left)));
    if (!trial.step) {
      control_ = control;
      wanted = size_after_rejection(trial, size, attempt);
      continue;
    }
    proposed_ = size * (attempt > 0 ? std::min(trial.factor, 1.0) : trial.factor);
    // A step that was cut short for a forced time is no reason to shorten the next one.
    if (size < 0.9 * wanted && trial.factor > 1) proposed_ = std::max(proposed_, wanted);
    // The next step has no earlier solution to extrapolate its first guess from, so it must not be
    // long.
    if (stepper_.after_discontinuity() && any_deforms(hole_.definition))
      proposed_ = std::min(proposed_, size);
    if (trial.step->size == left) trial.step->end.set_time(forced_time);
    accept(period, std::move(*trial.step));
    return true;
  }
  return false;
}

}  // namespace groutflow::radial
