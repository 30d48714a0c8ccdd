#include "solver/radial/termination.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace groutflow::radial {
namespace {

/// The activity() under which the grout has stopped altogether.
constexpr double motionless = 1e-8;

// No job comes near these. A run that passes one is not going to meet its stops.
constexpr double farthest = 1e5;    // m
constexpr double longest = 1e18;    // s
constexpr double set_solid = 1e15;  // Pa

// A spread that is this wide and still gathering pace feeds on itself.
constexpr double runaway_distance = 1e3;  // m
constexpr double runaway_rate = 100;      // m3/s
constexpr double runaway_growth = 10;     // the power of the time that the area goes with

Termination has_set() {
  return {StopReason::refusal,
          "The grout has set: the set rate now needs a pressure that no pump gives. Give "
          "injection.pressure or stop.pressure."};
}

Termination runaway(std::string_view sign = "the front past 1 km") {
  return {StopReason::runaway,
          fmt::format(
              "The spread runs away: under the pump's ceilings the fracture keeps opening and will "
              "never refuse. The run was ended with {}. Lower the pressure, or give "
              "injection.gin or stop.volume.",
              sign)};
}

/// A table may thin the grout again, so rest is not final until its last point.
bool laws_may_turn(const Grout& grout, double time) {
  const auto unfinished = [time](const TimeLaw& law) {
    const std::vector<double> times = corners(law);
    return !times.empty() && time < times.back();
  };
  return unfinished(grout.consistency) || unfinished(grout.yield_stress);
}

bool at_rest_for_good(const Problem& problem, const State& state) {
  const Case& c = problem.definition;
  const double pace = activity(problem, state);
  if (pace > resting_activity || laws_may_turn(c.grout, state.now.since_start)) return false;
  if (c.stop.rate) return false;  // the rate is on its way to zero, so that stop will be met
  if (pace < motionless) return true;
  const auto in_reach = [pace](const StopCriterion& criterion) {
    return criterion.value * (1 + 20 * pace) > criterion.limit;
  };
  const std::vector<StopCriterion> stops = stop_criteria(problem, reading_of(problem, state));
  return std::none_of(stops.begin(), stops.end(), in_reach);
}

}  // namespace

std::optional<Termination> termination_by_setting(const Problem& problem, const State& state,
                                                  const PumpPeriod& period) {
  const Grout& grout = problem.definition.grout;
  const double oldest = grout.clock_time(state.now.time, problem.start);
  const bool solid = evaluate(grout.yield_stress, oldest).value > 1e8 ||
                     evaluate(grout.consistency, oldest).value > 1e12;
  const bool forced = !period.pause() && !period.pressure.exists() && !period.gin.exists();
  return solid && forced && state.volume() > 0 ? std::optional(has_set()) : std::nullopt;
}

std::optional<Termination> natural_termination(const Problem& problem, const State& state,
                                               double planned_end, bool holds_rate) {
  if (state.solution.front().pressure > set_solid) {
    return has_set();
  }
  if (state.penetration() > runaway_distance &&
      state.now.since_discontinuity * state.rates[problem.front_node()] >
          runaway_growth * state.area()) {
    return runaway();
  }
  // With no ceiling on the rate, a jacked joint can take without bound in a finite time.
  const double rate = state.rates.front();
  if (rate > runaway_rate &&
      state.now.since_discontinuity * rate > 100 * runaway_growth * state.volume() &&
      problem.definition.fracture.non_local())
    return runaway("the rate past 100 m3/s");
  if (planned_end < infinity) return std::nullopt;
  if (!holds_rate && at_rest_for_good(problem, state)) return Termination{StopReason::refusal, {}};
  // A grout that thins strongly with shear takes longer than any clock to come to rest.
  const bool all_but_still =
      !is_zero(problem.definition.grout.yield_stress) && activity(problem, state) < 0.01;
  if (state.now.time > longest && all_but_still && !holds_rate)
    return Termination{StopReason::refusal, {}};
  // A ceiling on the rate keeps a runaway from gathering pace, but not from going on.
  const Case& c = problem.definition;
  const bool jacked =
      c.fracture.non_local() && state.volume() > 2 * c.fracture.aperture * state.area();
  const bool awaits_refusal = !c.stop.volume && !c.stop.radius && !c.stop.gin;
  if (jacked && awaits_refusal && state.penetration() > runaway_distance &&
      activity(problem, state) > 0.5 && pump_periods(c.injection).back().pressure.exists())
    return runaway();
  if (state.penetration() > farthest || state.now.time > longest) {
    return Termination{
        StopReason::endless,
        fmt::format("after {:.3g} s the grout has gone {:.3g} m at {:.3g} MPa and is "
                    "still spreading, with no stop met",
                    state.now.time, state.penetration(),
                    reading_of(problem, state).pressure / 1e6)};
  }
  return std::nullopt;
}

double forecast_duration(const Problem& problem, const Reading& before, const Reading& now) {
  const double elapsed = now.time - problem.start;
  const double log_step = std::log(elapsed / (before.time - problem.start));
  const std::vector<StopCriterion> earlier = stop_criteria(problem, before);
  const std::vector<StopCriterion> later = stop_criteria(problem, now);
  double duration = infinity;
  for (std::size_t i = 0; i < later.size(); ++i) {
    if (earlier[i].value <= 0 || later[i].value <= earlier[i].value) continue;
    const double exponent = std::log(later[i].value / earlier[i].value) / log_step;
    duration =
        std::min(duration, elapsed * std::pow(later[i].limit / later[i].value, 1 / exponent));
  }
  return std::max(duration, elapsed);
}

}  // namespace groutflow::radial
