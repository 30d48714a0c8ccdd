#pragma once

#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

// The times that are known before a run begins.
namespace groutflow::control {

/// Times that are this near, relatively, are one time in different units or sums.
inline constexpr double same_time = 1e-12;

inline bool reached(double time, double mark) { return time >= mark * (1 - same_time); }

/// When pumping ends at the latest, and why.
struct PlannedEnd {
  double time = infinity;
  StopReason reason = StopReason::schedule;
};

/// stop.time, if the schedule lasts that long, or else the schedule's end.
PlannedEnd planned_end(std::optional<double> stop_time, double schedule_end);

/// The same for one hole, on its own clock. Until the pump's ceiling passes `breakdown_pressure`,
/// the hole takes no grout and stands at that ceiling, which may meet stop.pressure first.
PlannedEnd planned_end(const Stops& stops, const std::vector<PumpPeriod>& periods,
                       double breakdown_pressure);

/// The times of output.snapshots, for a run that lasts until `end`. None if that is infinite.
std::vector<double> even_snapshot_times(const Output& output, double end);

/// Whether a time is among some that are sorted.
bool includes_time(const std::vector<double>& times, double time);

/// The times at which a law of the grout has a corner everywhere at once, on a pump's own clock.
std::vector<double> law_corners(const Grout& grout);

/// The times that steps must end on: those of the output, the corners of the grout's laws, and the
/// changes of mix.
class ForcedTimes {
 public:
  ForcedTimes(const Case& c, double end);

  /// The first one after `time`, or `fixed` if that comes no later.
  [[nodiscard]] double next(double time, double fixed) const;
  [[nodiscard]] std::size_t size() const { return times_.size(); }

 private:
  std::vector<double> times_;
};

/// A step of about `size` that leaves no sliver before a forced time which is `left` away. It may
/// be longer by the factor `stretch`, and the last `equal_steps` are made equal.
double step_towards(double size, double left, double stretch, int equal_steps);

}  // namespace groutflow::control
