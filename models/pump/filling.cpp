#include "models/pump/filling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

/// What the rate's ceiling delivers from the start of a period until a time in it.
double delivered(const PumpPeriod& period, double time) {
  if (period.pause()) return 0;
  return (time - period.start) * (period.rate.from + period.at(time).rate) / 2;
}

/// The time from the start of a period in which its rate delivers a volume.
double time_to_deliver(const PumpPeriod& period, double volume) {
  if (!period.rate.exists()) return 0;
  const double first = period.rate.from;
  const double rise = (period.rate.to - first) / (period.end - period.start);
  return 2 * volume / (first + std::sqrt(std::max(first * first + 2 * rise * volume, 0.0)));
}

}  // namespace

Filling::Filling(const Injection& injection, double dead_volume)
    : periods_(pump_periods(injection)), dead_volume_(dead_volume) {
  if (dead_volume == 0) end_ = 0;
  double left = dead_volume;
  for (auto period = periods_.begin(); period != periods_.end() && end_ == infinity; ++period) {
    const double whole = delivered(*period, period->end);
    if (whole >= left * (1 - 1e-12)) {
      const double full = period->start + time_to_deliver(*period, left);
      end_ = full > period->end * (1 - 1e-12) ? period->end : full;
    }
    left -= whole;
  }
}

double Filling::volume(double time) const {
  if (time >= end_) return time > 0 ? dead_volume_ : 0;
  double sum = 0;
  for (const PumpPeriod& period : periods_) {
    if (period.start >= time) break;
    sum += delivered(period, std::min(time, period.end));
  }
  return sum;
}

double Filling::rate(double time) const {
  if (time > end_ || time > periods_.back().end || end_ == 0) return 0;
  const double ceiling = period_at(periods_, time * (1 - 1e-9)).at(time).rate;
  return ceiling < infinity ? ceiling : 0;
}

Injection Filling::felt_by_joints() const {
  Injection felt;
  const double pause = std::min(end_, periods_.back().end);
  if (pause > 0) felt.stages.push_back({pause, {0, 0}, {}, {}});
  for (const PumpStage& stage : stages_between(periods_, pause, infinity))
    felt.stages.push_back(stage);
  return felt;
}

Case after_filling(Case c) {
  const double dead_volume = Filling::volume_to_fill(c);
  if (dead_volume == 0) return c;
  const Filling filling(c);
  for (MixChange& change : c.mix_changes) {
    if (!change.volume && change.time <= filling.end())
      change.volume = c.borehole.prefilled + filling.volume(change.time);
  }
  c.injection.stages = filling.felt_by_joints().stages;
  if (!c.plane) return c;
  for (Hole& hole : c.plane->holes) {
    if (hole.injection) hole.injection = Filling(*hole.injection, dead_volume).felt_by_joints();
  }
  // The planar solver starts each hole with a radial run, which must not fill it again.
  c.borehole.dead_volume = c.borehole.prefilled = 0;
  return c;
}

void note_filling(const Case& c, RunResult& result) {
  const double dead_volume = Filling::volume_to_fill(c);
  if (dead_volume == 0 || result.history.empty() ||
      (c.plane && (c.plane->holes.size() > 1 || c.plane->holes.front().injection)))
    return;
  const Filling filling(c);
  if (filling.end() < infinity) result.filled_at = filling.end();
  if (!completed(result.stop_reason) || result.history.back().volume > 0) return;
  const double end = std::min(c.stop.time.value_or(infinity), pump_periods(c.injection).back().end);
  if (filling.end() < end) return;
  result.remark = fmt::format(
      "No grout reached the ground: the pump delivers {:.4g} L, and the hose and the hole hold "
      "{:.4g} L (borehole.dead_volume).",
      1e3 * filling.volume(end), 1e3 * dead_volume);
}

}  // namespace groutflow
