#include "solver/radial/termination.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/control/refusal.hpp"

namespace groutflow::radial {
namespace {

/// m. No job comes near this, so a run that passes it is not going to meet its stops.
constexpr double farthest = 1e5;

// A spread runs away if it is past this distance or rate, and still gathering pace.
constexpr double runaway_distance = 1e3;  // m
constexpr double runaway_rate = 100;      // m3/s
constexpr double runaway_growth = 10;     // the power of the time that the area goes with

Termination runaway(std::string_view sign = "the front past 1 km") {
  return {StopReason::runaway,
          fmt::format(
              "The spread runs away: under the pump's ceilings the fracture keeps opening and will "
              "never refuse. The run was ended with {}. Lower the pressure, or give "
              "injection.gin or stop.volume.",
              sign)};
}

}  // namespace

std::optional<Termination> natural_termination(const Problem& problem, const State& state,
                                               const control::PumpStatus& pump) {
  const Case& c = problem.definition;
  const double since = state.now.since_discontinuity;
  if (state.penetration() > runaway_distance &&
      since * state.rates[problem.front_node()] > runaway_growth * state.area())
    return runaway();
  // With no ceiling on the rate, a jacked joint can take without bound in a finite time.
  const double rate = state.rates.front();
  if (rate > runaway_rate && since * rate > 100 * runaway_growth * state.volume() &&
      c.fracture.non_local())
    return runaway("the rate past 100 m3/s");
  if (pump.has_planned_end()) return std::nullopt;

  const Reading now = reading_of(problem, state);
  const double pace = activity(problem, state);
  if (control::at_rest_for_good(c.grout, c.stop, pump, pace, stop_criteria(problem, now)))
    return Termination{StopReason::refusal, {}};
  // A ceiling on the rate keeps a runaway from gathering pace, but not from going on.
  const bool jacked =
      c.fracture.non_local() && state.volume() > 2 * c.fracture.aperture * state.area();
  const bool awaits_refusal = !c.stop.volume && !c.stop.radius && !c.stop.gin;
  if (jacked && awaits_refusal && state.penetration() > runaway_distance && pace > 0.5 &&
      pump.period.pressure.exists())
    return runaway();
  if (now.penetration > farthest || now.time > control::longest_run)
    return control::endless(now.time, now.penetration, now.pressure);
  return std::nullopt;
}

double forecast_duration(const Problem& problem, const Reading& before, const Reading& now) {
  const double elapsed = now.time - problem.start;
  const double log_step = std::log(elapsed / (before.time - problem.start));
  const control::StopCriteria earlier = stop_criteria(problem, before);
  const control::StopCriteria later = stop_criteria(problem, now);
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
