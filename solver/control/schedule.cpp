#include "solver/control/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow::control {

PlannedEnd planned_end(std::optional<double> stop_time, double schedule_end) {
  // A stop at the schedule's end is met, though the sum of the stages may round below it.
  if (stop_time && reached(schedule_end, *stop_time)) return {*stop_time, StopReason::time};
  return {schedule_end, StopReason::schedule};
}

PlannedEnd planned_end(const Stops& stops, const std::vector<PumpPeriod>& periods,
                       double breakdown_pressure) {
  const PlannedEnd end = planned_end(stops.time, periods.back().end);
  if (stops.pressure.value_or(infinity) > breakdown_pressure) return end;
  // The stop is under the breakdown pressure, so it is met while the hole is dry, on the ramp.
  const double met =
      first_flow_time(periods, stops.pressure.value_or(0) * (1 - 1e-14)).value_or(infinity);
  const double first_flow = first_flow_time(periods, breakdown_pressure).value_or(infinity);
  return met > 0 && met < std::min(first_flow, end.time) ? PlannedEnd{met, StopReason::pressure}
                                                         : end;
}

std::vector<double> even_snapshot_times(const Output& output, double end) {
  std::vector<double> times;
  for (int i = 1; i <= output.snapshots && end < infinity; ++i)
    times.push_back(i == output.snapshots ? end : end * i / output.snapshots);
  return times;
}

bool includes_time(const std::vector<double>& times, double time) {
  constexpr double width = 10 * same_time;
  const auto found = std::ranges::lower_bound(times, time * (1 - width));
  return found != times.end() && *found <= time * (1 + width);
}

std::vector<double> law_corners(const Grout& grout) {
  if (grout.clock != Clock::elapsed) return {};
  std::vector<double> times = corners(grout.consistency);
  for (const double time : corners(grout.yield_stress)) times.push_back(time);
  return times;
}

ForcedTimes::ForcedTimes(const Case& c, double end) : times_(even_snapshot_times(c.output, end)) {
  const auto add = [this](const std::vector<double>& more) {
    times_.insert(times_.end(), more.begin(), more.end());
  };
  add(c.output.times);
  add(c.output.sampled);
  for (std::size_t mix = 0; mix <= c.mixes.size(); ++mix) add(law_corners(c.grout_of(mix)));
  for (const MixChange& change : c.mix_changes) {
    if (!change.volume) times_.push_back(change.time);
  }
  std::ranges::sort(times_);
}

double ForcedTimes::next(double time, double fixed) const {
  const auto found = std::ranges::upper_bound(times_, time * (1 + same_time));
  return found == times_.end() || reached(*found, fixed) ? fixed : *found;
}

double step_towards(double size, double left, double stretch, int equal_steps) {
  if (left <= stretch * size) return left;
  return left < equal_steps * size ? left / std::ceil(left / size) : size;
}

}  // namespace groutflow::control
