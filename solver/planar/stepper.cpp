#include "solver/planar/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/planar/front.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/radial_mapping.hpp"
#include "solver/planar/sample.hpp"
#include "solver/planar/stops.hpp"
#include "solver/planar/tuning.hpp"
#include "solver/planar/wells.hpp"

namespace groutflow::planar {
namespace {

constexpr const char* unconverged =
    "the pressure, or the choice of the pumps' limits, did not converge";

/// Rounds a step's length down to a power of 2^(1/8), so that rounding errors in one solve cannot
/// change the steps that follow.
double on_ladder(double size) {
  return size < infinity ? std::exp2(std::floor(8 * std::log2(size) + 1e-6) / 8) : size;
}

/// The share of the yield stress over which the onset of flow is smoothed in the next step. It must
/// stay under the share by which the wall stress passes the yield stress, or the smoothing would
/// let the grout creep past its rest. Under a steady pump that share is about the activity. Under a
/// very slow ramp it is far less, so the mean flow's own stress is a second bound. It is rough:
/// the mean aperture, and the grout as it would be at the run's own time.
double yield_smoothing(const Domain& domain, const State& state) {
  double smoothing =
      std::min(tuning::smoothing_by_activity * activity(state), tuning::greatest_smoothing);
  const Rheology grout = rheology_at(domain.definition.grout, state.time);
  if (grout.yield_stress > 0 && state.area > 0 && state.motion > 0) {
    const double flux = state.motion / (state.step * 2 * std::sqrt(pi * state.area));
    smoothing = std::min(
        smoothing,
        slot_wall_stress(grout, state.injected() / state.area, flux) / grout.yield_stress - 1);
  }
  return std::max(smoothing, 1e-7);
}

/// The length for the step after one of that `size`. `wanted` is what that step would have been
/// without a forced time.
double next_size(const Advance& step, double size, double wanted) {
  const State& state = step.state;
  const double by_front = size * tuning::usual_advance / std::max(step.cells, 1e-9);
  const double pace = activity(state);
  if (pace < tuning::backward_euler_activity) return std::min(by_front, 4 * size);
  // The spread grows roughly as a power of the time since the last discontinuity, so a step is
  // limited to a share of that time, which grows as the activity falls. The first few need not
  // shrink for it.
  const double since = state.time - state.last_discontinuity;
  const double by_time =
      std::max(since * std::clamp(0.1 / std::sqrt(pace), 0.15, 0.4), since < 8 * size ? size : 0);
  // After a step that a forced time cut short, the length may recover faster than it may grow. It
  // stays under twice the last, beyond which solve_on_grid() gives up BDF2.
  const double by_growth = std::min(tuning::greatest_growth * std::max(size, wanted), 1.9 * size);
  return std::min({by_front, by_time, by_growth});
}

/// A step in which nothing moves on the grid.
Advance wait(const State& state, double size) {
  Advance step{state, {}, {}};
  step.state.time += size;
  step.state.step = size;
  step.state.motion = 0;
  return step;
}

}  // namespace

double Stepper::longest_hardening_step(const State& state) const {
  const Grout& grout = domain_.definition.grout;
  double longest = infinity;
  for (const HoleState& hole : state.holes) {
    if (!hole.pumping() || hole.radial() || hole.volume == 0 ||
        activity(state) < 10 * tuning::backward_euler_activity)
      continue;
    const double time = grout.clock == Clock::age ? state.time - hole.first_flow + grout.hose_time
                                                  : state.time - hole.start;
    for (const TimeLaw* law : {&grout.consistency, &grout.yield_stress}) {
      const Dual<1> now = evaluate(*law, time);
      if (now.value > 0 && now.slope[0] != 0)
        longest = std::min(longest, 0.3 * now.value / std::abs(now.slope[0]));
    }
  }
  return longest;
}

std::nullopt_t Stepper::reject(const char* why, double share_to_try) {
  failure_ = why;
  shrink_ = share_to_try;
  return std::nullopt;
}

std::nullopt_t Stepper::reject_advance(double cells) {
  return reject("the front moves too fast for any step",
                std::clamp(tuning::usual_advance / cells, 0.1, 0.7));
}

std::optional<Advance> Stepper::accept_crack(std::optional<CrackStep> step) {
  if (!step) return reject(unconverged, 0.25);
  if (step->miss > tuning::greatest_miss) return reject("the front jumps in any step", 0.5);
  return Advance{std::move(step->state), {}, std::move(step->flows), step->advance};
}

std::optional<Advance> Stepper::solve_on_grid(const State& state, double size) {
  const Bdf2 time(state, size,
                  activity(state) < tuning::backward_euler_activity || size > 2 * state.step);
  if (crack_) return accept_crack(crack_->step({time, domain_, state}, ages_));
  const Step step(domain_, state, time);
  const Equations equations(step);
  const std::optional<Solved> solved = newton_.solve(step, equations);
  if (!solved) return reject(unconverged, 0.25);
  const double cells = advance_of(step, *solved);
  if (cells > tuning::greatest_advance) return reject_advance(cells);
  // A set rate into a pocket goes on until it is full, and then in ever shorter steps to a refusal.
  const double pumped = std::reduce(solved->volume_change.begin(), solved->volume_change.end());
  const double allowed = tuning::most_compressed * step.volume_scale;
  if (pumped > 0 && solved->compressed > std::max(allowed, 1e-3 * pumped))
    return reject("the grout has filled all that it can reach",
                  std::clamp(1 - (solved->compressed - allowed / 2) / pumped, 1e-8, 0.99));
  Flows flows = equations.flows(solved->pressures);
  std::optional<State> next = state_after(step, *solved, flows);
  if (!next) return reject("the grout overfills a closed pocket in any step", 0.5);
  if (!ages_.carry(step, step.numbering, flows, step.sliding, *next))
    return reject("the ages did not converge", 0.7);
  read_bypassed_wells(domain_, *next);
  return Advance{std::move(*next), {}, std::move(flows), cells};
}

std::optional<Advance> Stepper::attempt(const State& state, double size) {
  std::optional<Advance> step = on_grid(state) ? solve_on_grid(state, size) : wait(state, size);
  if (!step) return std::nullopt;
  State& next = step->state;
  step->cells = std::max(step->cells, map_radial_starts(domain_, state, next));
  if (step->cells > tuning::greatest_advance) return reject_advance(step->cells);
  update_area(domain_, state, next);
  next.yield_smoothing = yield_smoothing(domain_, next);
  step->sample = sample_of(domain_, next);
  return step;
}

std::optional<Advance> Stepper::cut_at_event(const State& state, Advance step) {
  const control::Events at_end = events_at(domain_, state, step.state, step.sample);
  if (std::ranges::none_of(at_end, &control::Event::passed)) return step;
  std::optional<Advance> trial;
  const auto attempt_events = [&](double size) -> std::optional<control::Events> {
    trial = attempt(state, size);
    if (!trial) return std::nullopt;
    return events_at(domain_, state, trial->state, trial->sample);
  };
  const bool located =
      control::locate_event(events_at(domain_, state, state, sample_of(domain_, state)), at_end,
                            {.step = step.state.step,
                             .shortest = tuning::event_width * step.state.step,
                             .smooth_trials = 0,
                             .width = tuning::event_width,
                             .attempt = attempt_events,
                             .keep = [&] { step = std::move(trial.value()); }});
  if (!located) return reject("a stop could not be located", 0.5);
  return step;
}

std::optional<Advance> Stepper::advance(const State& state, double forced_time, double longest) {
  const double left = forced_time - state.time;
  double wanted =
      on_ladder(std::min({on_grid(state) ? state.proposed : infinity, longest,
                          longest_pump_step(domain_, state), longest_hardening_step(state)}));
  for (int attempts = 0; attempts < tuning::most_attempts; ++attempts, ++rejected_) {
    const double size =
        control::step_towards(wanted, left, tuning::last_step_factor, tuning::equal_steps);
    std::optional<Advance> step = attempt(state, size);
    if (step) {
      if (size == left) step->state.time = step->sample.time = forced_time;
      step->state.proposed = next_size(*step, size, wanted);
      step = cut_at_event(state, std::move(*step));
    }
    if (step) return step;
    wanted = on_ladder(size * shrink_);
    if (wanted < 1e-13 * state.time) break;
  }
  return std::nullopt;
}

}  // namespace groutflow::planar
