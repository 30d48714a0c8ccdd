#include "solver/planar/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/planar/front.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/radial_mapping.hpp"
#include "solver/planar/sample.hpp"
#include "solver/planar/stops.hpp"
#include "solver/planar/wells.hpp"

namespace groutflow::planar {
namespace {

/// In cells.
constexpr double usual_advance = 0.7;
constexpr double greatest_advance = 1.15;
/// Beyond this ratio of steps the two-step formula would overshoot a state of rest.
constexpr double greatest_growth = 1.42;
/// Under this activity() the grout is as good as at rest, and steps grow fast.
constexpr double stillness = 1e-4;
/// The yield law is rounded by less than the stress exceeds it, and so ever less as the grout
/// slows. At a factor near 1, the creep that this allows would keep itself going.
constexpr double softness_by_activity = 0.1;
constexpr double softest = 0.005;
constexpr int most_attempts = 40;
/// The share of all the grout that a step may force into a pocket that is full.
constexpr double most_compressed = 1e-8;

/// Steps come from a fixed ladder, so that the rounding of a solve cannot change those that follow.
double on_ladder(double size) {
  return size < infinity ? std::exp2(std::floor(8 * std::log2(size) + 1e-6) / 8) : size;
}

/// A step of about `size` towards a landmark which is `left` away. The last few are made equal,
/// because the two-step formula suffers from a sudden change.
double fitted(double size, double left) {
  if (left <= 1.1 * size) return left;
  return left < 3 * size ? left / std::ceil(left / size) : size;
}

/// A step in which nothing moves on the grid.
Advance wait(const State& state, double size) {
  Advance step{state, {}, {}};
  step.state.time += size;
  step.state.step = size;
  step.state.motion = 0;
  return step;
}

/// By how many times its precision the worst of some stops is passed.
double overshoot(const std::vector<StopCriterion>& stops) {
  double worst = -infinity;
  for (const StopCriterion& one : stops) worst = std::max(worst, one.excess / one.precision);
  return worst;
}

}  // namespace

double Stepper::longest_by_laws(const State& state) const {
  const Grout& grout = domain_.definition.grout;
  double longest = infinity;
  for (const HoleState& hole : state.holes) {
    if (!hole.pumping() || hole.radial() || hole.volume == 0 || activity(state) < 10 * stillness)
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
                std::clamp(usual_advance / cells, 0.1, 0.7));
}

std::optional<Advance> Stepper::solve_on_grid(const State& state, double size) {
  const Step step(domain_, state, size, activity(state) < stillness || size > 2 * state.step);
  const Equations equations(step);
  const std::optional<Solved> solved = newton_.solve(step, equations);
  if (!solved) return reject("the pressure did not converge", 0.25);
  const double cells = advance_of(step, *solved);
  if (cells > greatest_advance) return reject_advance(cells);
  // A set rate into a pocket goes on until it is full, and then in ever shorter steps to a refusal.
  const double pumped = std::reduce(solved->gained.begin(), solved->gained.end());
  const double allowed = most_compressed * step.volume_scale;
  if (pumped > 0 && solved->compressed > std::max(allowed, 1e-3 * pumped))
    return reject("the grout has filled all that it can reach",
                  std::clamp(1 - (solved->compressed - allowed / 2) / pumped, 1e-8, 0.99));
  Flows flows = equations.flows(solved->pressures);
  std::optional<State> next = state_after(step, *solved, flows);
  if (!next) return reject("the grout overfills a closed pocket in any step", 0.5);
  if (!ages_.carry(step, flows, *next)) return reject("the ages did not converge", 0.7);
  read_bypassed_wells(domain_, *next);
  return Advance{std::move(*next), {}, std::move(flows), cells};
}

std::optional<Advance> Stepper::attempt(const State& state, double size) {
  std::optional<Advance> step = on_grid(state) ? solve_on_grid(state, size) : wait(state, size);
  if (!step) return std::nullopt;
  State& next = step->state;
  step->cells = std::max(step->cells, map_radial_starts(domain_, state, next));
  if (step->cells > greatest_advance) return reject_advance(step->cells);
  update_area(domain_, state, next);
  next.softness = std::clamp(softness_by_activity * activity(next), 1e-7, softest);
  step->sample = sample_of(domain_, next);
  return step;
}

Advance Stepper::landed(const State& state, Advance step) {
  const auto excess = [&](const State& at, const Sample& sample) {
    return overshoot(stop_criteria(domain_, state, at, sample));
  };
  Point high{step.state.step, excess(step.state, step.sample)};
  if (high.y <= 1) return step;
  // Only the stops that the step passes count, each on its own scale.
  std::vector<StopCriterion> passed = stop_criteria(domain_, state, step.state, step.sample);
  const auto passing = [&](const State& at, const Sample& sample) {
    std::vector<StopCriterion> stops = stop_criteria(domain_, state, at, sample);
    for (std::size_t i = 0; i < stops.size(); ++i)
      stops[i].excess = passed[i].excess > passed[i].precision ? stops[i].excess : -infinity;
    return overshoot(stops);
  };
  Point low{0, std::min(passing(state, sample_of(domain_, state)), -2.0)};
  for (int trial = 0; trial < 8 && high.x - low.x > 1e-3 * step.state.step; ++trial) {
    const double size = std::lerp(
        low.x, high.x,
        std::clamp(low.y / (low.y - high.y), trial < 2 ? 1e-3 : 0.1, trial < 2 ? 0.999 : 0.9));
    std::optional<Advance> shorter = attempt(state, size);
    if (!shorter) break;
    const double found = passing(shorter->state, shorter->sample);
    (found < -1 ? low : high) = {size, found};
    if (found >= -1) step = std::move(*shorter);
    if (std::abs(found) <= 1) break;
  }
  return step;
}

std::optional<Advance> Stepper::advance(const State& state, double forced_time, double longest) {
  const double left = forced_time - state.time;
  double wanted = on_ladder(std::min({on_grid(state) ? state.proposed : infinity, longest,
                                      longest_pump_step(domain_, state), longest_by_laws(state)}));
  for (int attempts = 0; attempts < most_attempts; ++attempts, ++rejected_) {
    const double size = fitted(wanted, left);
    std::optional<Advance> step = attempt(state, size);
    if (!step) {
      wanted = on_ladder(size * shrink_);
      if (wanted < 1e-13 * state.time) break;
      continue;
    }
    State& next = step->state;
    if (size == left) next.time = step->sample.time = forced_time;
    // A spread near a power of the time needs short steps against that time only while it is
    // lively.
    const double pace = activity(next);
    const double since = next.time - next.last_discontinuity;
    const double smooth = pace < stillness
                              ? 4 * size
                              : std::max(since * std::clamp(0.1 / std::sqrt(pace), 0.15, 0.4),
                                         since < 8 * size ? size : 0);
    const double by_front = size * usual_advance / std::max(step->cells, 1e-9);
    next.proposed = std::min(
        {smooth, by_front,
         pace < stillness ? infinity
                          : std::min(greatest_growth * std::max(size, wanted), 1.9 * size)});
    return landed(state, std::move(*step));
  }
  return std::nullopt;
}

}  // namespace groutflow::planar
