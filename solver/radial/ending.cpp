#include "solver/radial/ending.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace groutflow::radial {
namespace {

/// Values of activity() under which the grout has all but stopped, and has stopped altogether.
constexpr double resting = 1e-4;
constexpr double motionless = 1e-8;

// No job comes near these. A run that passes one is not going to meet its stops.
constexpr double farthest = 1e5;    // m
constexpr double longest = 1e18;    // s
constexpr double set_solid = 1e15;  // Pa

// A spread that is this wide and still gathering pace feeds on itself.
constexpr double runaway_distance = 1e3;  // m
constexpr double runaway_growth = 10;     // the power of the time that the area goes with

struct Approach {
  double value = 0;
  double limit = 0;
};

/// The quantities that rise towards a stop, each counted from its starting value.
std::vector<Approach> approaches(const Case& c, const Reading& now) {
  std::vector<Approach> found;
  const auto add = [&found](double value, std::optional<double> limit, double origin) {
    if (limit) found.push_back({value - origin, *limit - origin});
  };
  add(now.pressure, c.stop.pressure, c.entry_pressure());
  add(now.volume, c.stop.volume, 0);
  add(c.borehole.radius + now.penetration, c.stop.radius, c.borehole.radius);
  add(now.pressure * now.volume, c.stop.gin, 0);
  return found;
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
  if (pace > resting || laws_may_turn(c.grout, state.now.since_start)) return false;
  if (c.stop.rate) return false;  // the rate is on its way to zero, so that stop will be met
  if (pace < motionless) return true;
  if (c.stop.penetration && c.injection.ceilings.gin == infinity) {
    return false;
  }
  const auto in_reach = [pace](const Approach& approach) {
    return approach.value * (1 + 20 * pace) > approach.limit;
  };
  const std::vector<Approach> stops = approaches(c, reading_of(problem, state));
  return std::none_of(stops.begin(), stops.end(), in_reach);
}

}  // namespace

Ending zero_take(const Case& c, const std::vector<PumpPeriod>& periods) {
  const double pressure = highest_pressure(periods);
  const auto pausing = [](const PumpPeriod& period) { return period.pause(); };
  if (std::all_of(periods.begin(), periods.end(), pausing)) {
    return {StopReason::refusal, "No grout entered: the pump's rate is zero throughout."};
  }
  if (pressure > c.entry_pressure()) {
    return {StopReason::time, "No grout entered: stop.time comes before the pump gets going."};
  }
  const bool water = !c.splits() || pressure < c.ground.water_pressure;
  return {StopReason::refusal,
          fmt::format("No grout entered: the pump's pressure of {:g} MPa {} of {:g} MPa. "
                      "Raise the pressure above {:g} MPa.",
                      pressure / 1e6,
                      water ? "does not overcome the groundwater pressure"
                            : "is too low to split the ground against its normal stress",
                      (water ? c.ground.water_pressure : c.entry_pressure()) / 1e6,
                      c.entry_pressure() / 1e6)};
}

std::optional<Ending> natural_ending(const Problem& problem, const State& state,
                                     double planned_end) {
  if (state.solution.front().pressure > set_solid) {
    return Ending{StopReason::refusal,
                  "The grout has set: the set rate now needs a pressure that no pump gives. "
                  "Give injection.pressure or stop.pressure."};
  }
  if (state.penetration() > runaway_distance &&
      state.now.since_jump * state.rates[problem.front_node()] > runaway_growth * state.area()) {
    return Ending{
        StopReason::runaway,
        "The spread runs away: at the set pressure the fracture opens ever faster, and takes "
        "more than any pump gives. Give injection.rate as the pump's ceiling."};
  }
  if (planned_end < infinity) return std::nullopt;
  if (at_rest_for_good(problem, state)) return Ending{StopReason::refusal, {}};
  if (state.penetration() > farthest || state.now.time > longest) {
    return Ending{StopReason::endless,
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
  const std::vector<Approach> earlier = approaches(problem.definition, before);
  const std::vector<Approach> later = approaches(problem.definition, now);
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
