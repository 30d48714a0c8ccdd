#include "solver/radial/driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace groutflow::radial {
namespace {

/// The first step after a jump, against the time so far or the period that begins.
constexpr double restart_fraction = 1e-5;

/// Steps shorter than this share of the time since the last jump are lost in its rounding.
constexpr double shortest_fraction = 1e-14;

/// An event is put no nearer to a step's start than this share of the step.
constexpr double nearest_event = 1e-9;

/// A run that needs steps under this share of that time, or this many tries, has met a jump.
constexpr double stuck_fraction = 1e-6;
constexpr int attempts_before_restart = 7;

constexpr int most_attempts = 30;

/// By how much a step that does not converge is shortened.
constexpr double unsolved_factor = 0.25;

/// The search for an event that is a jump ends after so many trials, if they hold it closely.
constexpr int trials_for_smooth_event = 12;
constexpr double discontinuity_width = 1e-5;

double margin(const Event& event) {
  return event.kind == Event::Kind::pump_switch ? switch_margin : event_precision;
}

/// A burst that is over in a flash leaves a state that does not depend on how closely it was
/// followed, so its steps may err by this many times the tolerance.
double tolerance_factor(double size, double time) {
  return std::clamp(std::sqrt(1e-3 * time / size), 1.0, 200.0);
}

/// A step of about `size` that leaves no sliver before a landmark which is `left` away.
double fitted(double size, double left) {
  if (left <= 1.05 * size) return left;
  return left < 2 * size ? left / 2 : size;
}

}  // namespace

Driver::Driver(Problem& problem, Newton& newton, double first_step)
    : problem_(problem), stepper_(problem, newton), proposed_(first_step) {}

void Driver::enter(const PumpPeriod& period, const PumpPeriod& previous) {
  if (period.continues(previous)) return;
  stepper_.mark_discontinuity();
  const Reading now = reading_of(problem_, state());
  // A rate changes the fracture by degrees, so it is the easier limit to try first.
  if (period.rate.exists()) control_ = Control::rate;
  if (now.pressure > period.pressure.from || now.pressure * now.volume > period.gin.from)
    control_ = Control::closed;
  const double span = std::min(period.start - problem_.start, period.end - period.start);
  proposed_ = restart_fraction * span;
  if (!period.rate.exists()) return;
  const double filling = now.volume / period.rate.from;
  const bool afresh = is_stub(problem_, state()) && swamping * filling < 1e-3 * span;
  proposed_ = afresh ? std::max(swamping * filling, 1e-4 * span)
                     : std::min(proposed_, 100 * restart_fraction * filling);
}

EventFunctions Driver::event_functions(const PumpPeriod& period, const Step& step) const {
  const double least_rate = std::max(1e3 * step.plug_flow, 1e-2 * std::abs(state().rates.front()));
  return {problem_,
          period,
          control_,
          low_rate_deadline_.has_value(),
          jacking_time_.has_value(),
          state().solution.front().flow,
          least_rate};
}

/// The limit that the step passes, if the pump stood at or beyond it already as the step began.
std::optional<Control> Driver::overdue_switch(const PumpPeriod& period, const Step& step) const {
  const EventFunctions functions = event_functions(period, step);
  const std::vector<Event> before = functions.events(reading_of(problem_, state()));
  const std::vector<Event> after = functions.events(reading_of(problem_, step.end));
  const Event* worst = nullptr;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (after[i].kind != Event::Kind::pump_switch || after[i].excess <= switch_margin) continue;
    if (!stepper_.after_discontinuity() && before[i].excess < -switch_margin) continue;
    if (worst == nullptr || after[i].excess > worst->excess) worst = &after[i];
  }
  return worst != nullptr ? std::optional(worst->control) : std::nullopt;
}

// More pressure always gives more flow, so exactly one control keeps within every ceiling.
std::optional<Step> Driver::step_under_binding_limit(const PumpPeriod& period, double size) {
  std::vector<Control> untried = possible_controls(period, control_, state().volume() == 0);
  const Control first = untried.front();
  control_ = first;
  bool solved_all = true;
  while (std::erase(untried, control_) > 0) {
    std::optional<Step> step = stepper_.attempt(size, period, control_);
    if (!step) {
      if (std::exchange(solved_all, false)) failure_ = stepper_.failure();
      if (!stepper_.after_discontinuity() || untried.empty()) break;
      control_ = untried.front();
    } else if (const std::optional<Control> other = overdue_switch(period, *step)) {
      if (solved_all) failure_ = "the pump found no limit to hold";
      const bool tried = std::find(untried.begin(), untried.end(), *other) == untried.end();
      control_ =
          tried && stepper_.after_discontinuity() && !untried.empty() ? untried.front() : *other;
    } else {
      return step;
    }
  }
  control_ = first;
  return std::nullopt;
}

/// Whether a limit is passed inside the step, though both of its ends keep within it.
bool Driver::hides_event(const PumpPeriod& period, const Step& step) const {
  const EventFunctions functions = event_functions(period, step);
  const std::vector<Event> before = functions.events(reading_of(problem_, state()));
  const std::vector<Event> after = functions.events(reading_of(problem_, step.end));
  for (const Reading& reading : step.inside) {
    const std::vector<Event> inside = functions.events(reading);
    for (std::size_t i = 0; i < inside.size(); ++i) {
      const bool within = std::max(before[i].excess, after[i].excess) < -1e-5;
      if (within && inside[i].excess > 1e-5) return true;
    }
  }
  return false;
}

/// The step, or a shorter one that ends on the first event in it.
std::optional<Step> Driver::cut_at_event(const PumpPeriod& period, Step step) {
  const EventFunctions functions = event_functions(period, step);
  const std::vector<Event> at_end = functions.events(reading_of(problem_, step.end));
  // Jacking in the step after a jump is dated at the jump, so there is nothing to find.
  const auto passed = [this](const Event& event) {
    return event.excess > margin(event) &&
           !(stepper_.after_discontinuity() && event.kind == Event::Kind::jacking);
  };
  if (std::none_of(at_end.begin(), at_end.end(), passed)) return step;

  const auto excess = [&](const State& at) {
    const std::vector<Event> events = functions.events(reading_of(problem_, at));
    double greatest = -infinity;
    for (std::size_t i = 0; i < events.size(); ++i) {
      if (passed(at_end[i])) greatest = std::max(greatest, events[i].excess);
    }
    return std::abs(greatest) <= event_precision / 2 ? 0 : greatest;
  };
  const Point far{step.size, excess(step.end)};
  const double shortest = std::max((stepper_.after_discontinuity() ? 1e-3 : nearest_event) * far.x,
                                   shortest_fraction * state().now.since_discontinuity);
  if (shortest >= far.x) return step;

  // `step` is kept as the shortest trial that reaches the event.
  bool failed = false;
  int trials = 0;
  double too_short = 0;
  const auto trial = [&](double size) {
    if (++trials > trials_for_smooth_event && too_short > (1 - discontinuity_width) * step.size)
      return 0.0;
    std::optional<Step> shorter = stepper_.attempt(std::max(size, shortest), period, control_);
    failed = !shorter;
    if (failed) return 0.0;
    const double amount = excess(shorter->end);
    if (amount >= 0) step = std::move(*shorter);
    if (amount < 0) too_short = size;
    return size <= shortest && amount > 0 ? 0 : amount;
  };
  Point near{0, state().volume() > 0 ? excess(state()) : -1};
  if (stepper_.after_discontinuity() || near.y >= 0) near = {shortest, trial(shortest)};
  if (near.y < 0) root_between(trial, near, far, 1e-11);
  if (!failed) return step;
  failure_ = stepper_.failure();
  return std::nullopt;
}

void Driver::accept(const PumpPeriod& period, Step step) {
  const Stops& stops = problem_.definition.stop;
  const EventFunctions functions = event_functions(period, step);
  const Reading now = reading_of(problem_, step.end);
  const Reading before = reading_of(problem_, state());
  const bool discontinuous = stepper_.after_discontinuity();
  stepper_.accept(std::move(step));
  held_ = control_;

  if (low_rate_deadline_ &&
      (!functions.rate_counts(now.time) || now.rate > stops.rate.value_or(0) * (1 + 1e-6))) {
    low_rate_deadline_.reset();
  }
  const std::vector<Event> earlier = functions.events(before);
  const std::vector<Event> events = functions.events(now);
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    if (event.excess < -event_precision) continue;
    if (event.kind == Event::Kind::stop && !stop_) stop_ = event.reason;
    if (event.kind == Event::Kind::jacking) jacking_time_ = discontinuous ? before.time : now.time;
    if (event.kind == Event::Kind::low_rate) low_rate_deadline_ = now.time + stops.rate_duration;
    // Two limits that run together leave the pump on the one that it holds.
    if (event.kind == Event::Kind::pump_switch && !discontinuous &&
        earlier[i].excess < -switch_margin) {
      control_ = event.control;
    }
  }
  if (!stop_ && now.time >= low_rate_deadline_.value_or(infinity)) stop_ = StopReason::rate;
}

/// Nothing if the step cannot stand, and then `factor` says by how much to shorten it.
std::optional<Step> Driver::judged_step(const PumpPeriod& period, double size, double tolerance,
                                        double& factor) {
  factor = unsolved_factor;
  std::optional<Step> step = step_under_binding_limit(period, size);
  if (!step) return std::nullopt;

  const double ratio = problem_.definition.numerics.step_fraction ? 0 : step->error / tolerance;
  const double allowed = std::clamp(0.85 * std::pow(ratio, -1.0 / step->error_order), 0.02, 5.0);
  if (!(ratio <= 1)) {
    failure_ = "the error of a step stayed above numerics.tolerance";
    if (ratio > 1) factor = allowed;
    return std::nullopt;
  }
  if (hides_event(period, *step)) {
    failure_ = "a limit of the pump or a stop could not be located";
    factor = 0.5;
    return std::nullopt;
  }
  step = cut_at_event(period, std::move(*step));
  // The limit that binds over a step need not bind over a part of it: a jump in the pressure draws
  // the more grout at first, the shorter the step.
  if (step && stepper_.after_discontinuity() && overdue_switch(period, *step)) {
    failure_ = "the pump found no limit to hold";
    factor = step->size / size;
    return std::nullopt;
  }
  if (step) factor = allowed;
  return step;
}

bool Driver::advance(const PumpPeriod& period, double forced_time, double longest,
                     double tolerance) {
  const Moment now = state().now;
  const std::optional<double> fraction = problem_.definition.numerics.step_fraction;
  if (fraction && !stepper_.after_discontinuity()) proposed_ = *fraction * now.since_start;
  const double left = forced_time - now.time;
  double wanted = std::min(proposed_, longest);
  for (int attempt = 0; attempt < most_attempts; ++attempt, ++rejected_) {
    const double size = fitted(wanted, left);
    if (size < left && size <= shortest_fraction * state().now.since_discontinuity) break;
    const Control control = control_;
    double factor = 0;
    const double allowed = std::max(
        tolerance,
        std::min(tolerance * tolerance_factor(size, std::min(now.since_start, left)), 0.02));
    if (std::optional<Step> step = judged_step(period, size, allowed, factor)) {
      // A step that a landmark cut short says little against the size proposed for it.
      const bool cut_short = size < 0.9 * wanted && factor > 1;
      proposed_ =
          std::max(size * (attempt > 0 ? std::min(factor, 1.0) : factor), cut_short ? wanted : 0);
      if (step->size == left) step->end.now.time = forced_time;
      accept(period, std::move(*step));
      return true;
    }
    control_ = control;
    const bool unsolved = factor == unsolved_factor;
    unsolved_ += static_cast<int>(unsolved);
    // An error that outlasts a first shortening comes from a corner, and falls slowly.
    wanted = size * (attempt > 0 ? std::min(factor, 0.5) : factor);
    // Walls that open in too short a step are all but undetermined, so longer ones are tried first.
    const bool opens = stepper_.after_discontinuity() && state().volume() > 0 && unsolved;
    if (opens && attempt < 3 && 300 * size < left) wanted = 30 * size;

    // The fracture can jump by itself, as when its walls close. Shorter steps do not get past that.
    const bool stuck = attempt >= attempts_before_restart ||
                       (unsolved && wanted < stuck_fraction * now.since_discontinuity);
    if (!stepper_.after_discontinuity() && stuck) {
      stepper_.mark_discontinuity();
      wanted = restart_fraction * now.since_start;
    }
  }
  return false;
}

}  // namespace groutflow::radial
