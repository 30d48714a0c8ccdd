#include "models/result.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace groutflow {
namespace {

template <class Value>
double greatest(const std::vector<Sample>& history, const Value& value) {
  double most = 0;
  for (const Sample& sample : history) most = std::max(most, value(sample));
  return most;
}

/// `reading` gives what has the pressure and the volume in a sample.
template <class Reading>
double peak_after_first_instants(const std::vector<Sample>& history, double end,
                                 const Reading& reading) {
  const auto wet = std::find_if(history.begin(), history.end(),
                                [&](const Sample& one) { return reading(one).volume > 0; });
  if (wet == history.end())
    return greatest(history, [&](const Sample& one) { return reading(one).pressure; });
  const double start = wet == history.begin() ? 0 : (wet - 1)->time;
  const double settled = start + first_instants;
  return greatest(history, [&](const Sample& one) {
    return one.time >= (end < settled ? start : settled) ? reading(one).pressure : 0;
  });
}

/// In the order of StopReason.
constexpr auto stop_reason_names = std::to_array<std::string_view>(
    {"running",     "time",        "pressure", "volume",  "radius",       "gin",      "rate",
     "penetration", "uplift",      "heave",    "opening", "jacking",      "schedule", "refusal",
     "runaway",     "interrupted", "endless",  "failed",  "least_radius", "clogged"});

}  // namespace

std::string_view name(StopReason reason) {
  return stop_reason_names.at(static_cast<std::size_t>(reason));
}

double Sample::gin() const {
  return holes.size() > 1 ? std::ranges::max(holes, {}, &HoleReading::gin).gin()
                          : pressure * volume;
}

double Sample::greatest_spread() const {
  const double own =
      holes.size() > 1 ? std::ranges::max(holes, {}, &HoleReading::radius).radius : 0;
  return own > 0 ? own : radius;  // an older result file has no radius for each hole
}

double settled_peak_pressure(const std::vector<Sample>& history) {
  return peak_after_first_instants(history, history.empty() ? 0 : history.back().time,
                                   std::identity());
}

double settled_peak_pressure(const std::vector<Sample>& history, std::size_t hole, double end) {
  return peak_after_first_instants(history, end,
                                   [hole](const Sample& one) { return one.holes.at(hole); });
}

double RunResult::peak(double GroundResponse::*value) const {
  return greatest(history, [value](const Sample& sample) { return sample.ground.*value; });
}

const GroundResponse& RunResult::at_peak_heave() const {
  return std::ranges::max_element(history, {}, [](const Sample& one) { return one.ground.heave; })
      ->ground;
}

double RunResult::final_gin() const {
  if (!plane || plane->holes.size() < 2) return history.back().gin();
  double most = 0;
  for (std::size_t hole = 0; hole < plane->holes.size(); ++hole)
    most = std::max(most, reading_at_end(*this, hole).gin());
  return most;
}

double RunResult::peak_jacked_radius() const {
  return greatest(history, std::mem_fn(&Sample::jacked_radius));
}

double RunResult::mass_error() const { return greatest(history, std::mem_fn(&Sample::mass_error)); }

bool completed(StopReason reason) {
  return reason != StopReason::running && reason != StopReason::interrupted &&
         reason != StopReason::endless && reason != StopReason::failed;
}

RunResult marked_as_running(RunResult result) {
  result.stop_reason = StopReason::running;
  return result;
}

StopReason stop_reason_named(std::string_view word) {
  const auto* const found = std::ranges::find(stop_reason_names, word);
  return found == stop_reason_names.end()
             ? StopReason::failed
             : static_cast<StopReason>(found - stop_reason_names.begin());
}

StopReason reason_at_end(const RunResult& run, std::size_t hole) {
  const StopReason own = run.plane.value().holes[hole].reason;
  return own == StopReason::running ? run.stop_reason : own;
}

const HoleReading& reading_at_end(const RunResult& run, std::size_t hole) {
  const double end = run.plane.value().holes.at(hole).end;
  return std::find_if(run.history.begin(), run.history.end() - 1,
                      [end](const Sample& one) { return one.time >= end; })
      ->holes.at(hole);
}

}  // namespace groutflow
