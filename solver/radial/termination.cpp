#include "solver/radial/termination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/grout/mixes.hpp"
#include "solver/control/refusal.hpp"
#include "solver/radial/events.hpp"
#include "solver/radial/tuning.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

/// m. No job comes near this, so a run that passes it is not going to meet its stops.
constexpr double farthest = 1e5;

// A spread runs away if it is past this distance or rate, and still gathering pace.
constexpr double runaway_distance = 1e3;  // m
constexpr double runaway_rate = 100;      // m3/s
constexpr double runaway_growth = 10;     // the power of the time that the area goes with
constexpr double runaway_depths = 5;      // the open radius, under a free surface

Termination runaway(std::string_view sign = "the front past 1 km") {
  return {StopReason::runaway,
          fmt::format(
              "The spread runs away: under the pump's limits the fracture keeps opening and will "
              "never refuse. The run was ended with {}. Lower the pressure, or give "
              "injection.gin or stop.volume.",
              sign)};
}

/// Whether the spread in one joint gathers pace without bound.
std::optional<Termination> accelerates(const Problem& problem, const State& state) {
  const double since = state.now.since_discontinuity;
  if (state.penetration() > runaway_distance &&
      since * state.rates[problem.front_node()] > runaway_growth * state.area())
    return runaway();
  // With no ceiling on the rate, a jacked joint can take without bound in a finite time.
  const double rate = state.rates.front();
  if (rate > runaway_rate && since * rate > 100 * runaway_growth * state.volume() &&
      problem.definition.fracture.non_local())
    return runaway("the rate past 100 m3/s");
  return std::nullopt;
}

/// A ceiling on the rate keeps a runaway from gathering pace, but not from going on.
bool keeps_jacking(const Problem& problem, const State& state) {
  const Fracture& fracture = problem.definition.fracture;
  return fracture.non_local() && state.volume() > 2 * fracture.aperture * state.area() &&
         state.penetration() > runaway_distance && activity(problem, state) > 0.5;
}

/// Under a free surface, the ground over a wide opening lifts like a thin plate, ever more easily.
bool lifts_off(const Problem& problem, const State& state) {
  const Case& c = problem.definition;
  return c.ground.free_surface && c.fracture.non_local() && !c.stop.heave && !c.stop.opening &&
         !c.stop.uplift && !c.stop.least_radius && state.volume() > 0 &&
         activity(problem, state) > 0.5 &&
         Walls(problem, state.solution, state.penetration()).jacked_radius() >
             runaway_depths * c.ground.depth.value_or(infinity);
}

/// Cakes that meet at the hole are an event. Further out, or between elastic walls, they choke the
/// flow gradually. The pump may have been slow to reopen them just after a discontinuity.
bool choked(const HoleProblem& hole, const HoleState& state, const control::PumpStatus& pump) {
  const Moment& now = state.now;
  return !pump.holds_rate() && clogs_for_good(hole, pump.period, pump.control, now.time) &&
         now.since_discontinuity > 0.1 * now.since_start &&
         state.reading.rate * now.since_start < tuning::clogged_activity * state.reading.volume &&
         cakes_have_met(hole, state);
}

}  // namespace

bool cakes_have_met(const HoleProblem& hole, const HoleState& state) {
  const auto full = [](const NodeLoss& node) { return node.share < 1; };
  return hole.definition.filtration &&
         std::ranges::all_of(state.joints, [&full](const State& joint) {
           return joint.losses.empty() || std::ranges::any_of(joint.losses, full);
         });
}

Termination termination_at(StopReason stop, const Reading& now) {
  if (stop == StopReason::refusal) return control::impossible_rate();
  if (stop != StopReason::clogged || now.channel <= 2 * tuning::clogged_channel) return {stop, {}};
  return {
      stop,
      "The filter cake has filled the fracture, whose opening at the hole is a quarter of the "
      "penetration. More grout would only swell it into a bulb, as in compaction grouting, which "
      "the model does not cover. Pump faster, or give a grout that holds its water better."};
}

std::optional<Termination> natural_termination(const HoleProblem& hole, const HoleState& state,
                                               const control::PumpStatus& pump) {
  const Case& c = hole.definition;
  for (std::size_t i = 0; i < hole.joints.size(); ++i) {
    if (std::optional<Termination> end = accelerates(hole.joints[i], state.joints[i])) return end;
  }
  if (choked(hole, state, pump)) return Termination{StopReason::clogged, {}};
  if (pump.has_planned_end()) return std::nullopt;

  const Reading& now = state.reading;
  const double pace = activity(hole, state);
  const control::StopCriteria criteria = stop_criteria(hole, now);
  const auto may_move = [&](const Grout& grout) {
    return !control::at_rest_for_good(grout, c.stop, pump, pace, criteria);
  };
  if (!any_mix(c, may_move)) {
    if (cakes_have_met(hole, state)) return Termination{StopReason::clogged, {}};
    // Under the pump's pressure, they are about to.
    if (!clogs_for_good(hole, pump.period, pump.control, now.time) ||
        now.pressure <= c.ground.water_pressure)
      return Termination{StopReason::refusal, {}};
  }
  const bool unbounded = !c.stop.volume && !c.stop.radius && !c.stop.gin;
  const bool awaits_refusal = pump.period.pressure.exists();
  for (std::size_t i = 0; unbounded && i < hole.joints.size(); ++i) {
    if (awaits_refusal && keeps_jacking(hole.joints[i], state.joints[i])) return runaway();
    if (lifts_off(hole.joints[i], state.joints[i]))
      return awaits_refusal ? runaway("the open radius past five times the depth")
                            : control::endless(now.time, now.penetration, now.pressure);
  }
  if (now.penetration > farthest || now.time > control::longest_run)
    return control::endless(now.time, now.penetration, now.pressure);
  return std::nullopt;
}

double forecast_duration(const HoleProblem& hole, const Reading& before, const Reading& now) {
  const double elapsed = now.time - hole.start;
  const double log_step = std::log(elapsed / (before.time - hole.start));
  const control::StopCriteria earlier = stop_criteria(hole, before);
  const control::StopCriteria later = stop_criteria(hole, now);
  double duration = infinity;
  for (std::size_t i = 0; i < later.size(); ++i) {
    if (earlier[i].value <= 0 || later[i].value <= earlier[i].value) continue;
    const double exponent = std::log(later[i].value / earlier[i].value) / log_step;
    duration =
        std::min(duration, elapsed * std::pow(later[i].threshold / later[i].value, 1 / exponent));
  }
  return std::max(duration, elapsed);
}

}  // namespace groutflow::radial
