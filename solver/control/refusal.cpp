#include "solver/control/refusal.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace groutflow::control {
namespace {

/// Under this activity the grout has stopped altogether.
constexpr double motionless = 1e-8;
/// Near its rest, a quantity has no more than this many times the activity left to gain.
constexpr double remaining_gain = 20;

/// Pa. Past this the pressure is lost in the solvers' rounding, and any run ends.
constexpr double greatest_pressure = 1e15;

// Grout with either of these is a solid.
constexpr double solid_yield_stress = 1e8;  // Pa
constexpr double solid_consistency = 1e12;  // Pa s^n

/// Whether no ceiling can lower the pump's rate.
bool forces_rate(const PumpPeriod& period) {
  return !period.pause() && !period.pressure.exists() && !period.gin.exists();
}

/// A table may thin the grout again, so rest is not final until its last point.
bool may_thin_again(const Grout& grout, double age) {
  const auto unfinished = [age](const TimeLaw& law) {
    const std::vector<double> times = corners(law);
    return !times.empty() && age < times.back();
  };
  return unfinished(grout.consistency) || unfinished(grout.yield_stress);
}

}  // namespace

// A grout that thickens has set, as far as pumping goes, when the strongest pump cannot move it.
// Some runs go on past that pressure, with a warning, because the pressure is what they were asked
// for: that of a steady grout, one with a planned end such as the replay of a record, and one with
// its own stop.pressure.
Event impossible_rate_event(const Grout& grout, const Stops& stops, const PumpStatus& pump,
                            double pressure) {
  const bool goes_on = grout.steady() || pump.has_planned_end() || stops.pressure ||
                       !forces_rate(pump.period) || pump.pumped_for < first_instants * (1 - 1e-9);
  const double threshold = pump.entry_pressure + (goes_on ? greatest_pressure : strongest_pump);
  return {.excess = relative_excess(pressure, threshold), .reason = StopReason::refusal};
}

Termination impossible_rate() {
  return {StopReason::refusal,
          "The grout has set, or has filled all that it can reach: the set rate now needs a "
          "pressure that no pump gives. Give injection.pressure or stop.pressure."};
}

bool forces_solid_grout(const Grout& grout, const PumpStatus& pump) {
  const double oldest = grout.clock_time(pump.time, pump.time - pump.pumped_for);
  return forces_rate(pump.period) &&
         (evaluate(grout.yield_stress, oldest).value > solid_yield_stress ||
          evaluate(grout.consistency, oldest).value > solid_consistency);
}

bool at_rest_for_good(const Grout& grout, const Stops& stops, const PumpStatus& pump,
                      double activity, const StopCriteria& criteria) {
  if (pump.holds_rate() || pump.has_planned_end()) return false;
  // A grout that thins strongly with shear takes longer than any clock to come to rest.
  if (pump.time > longest_run && !is_zero(grout.yield_stress) && activity < 0.01) return true;
  if (activity > resting_activity || may_thin_again(grout, pump.pumped_for)) return false;
  if (stops.rate) return false;  // the rate is on its way to zero, so that stop will be met
  const auto within_reach = [activity](const StopCriterion& one) {
    return one.value * (1 + remaining_gain * activity) > one.threshold;
  };
  return activity < motionless || std::ranges::none_of(criteria, within_reach);
}

Termination endless(double time, double penetration, double pressure) {
  return {StopReason::endless,
          fmt::format("after {:.3g} s the grout has gone {:.3g} m at {:.3g} MPa and is still "
                      "spreading, with no stop met",
                      time, penetration, pressure / 1e6)};
}

}  // namespace groutflow::control
