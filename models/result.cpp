#include "models/result.hpp"

#include <algorithm>
#include <functional>

namespace groutflow {
namespace {

template <class Value>
double greatest(const std::vector<Sample>& history, const Value& value) {
  double most = 0;
  for (const Sample& sample : history) most = std::max(most, value(sample));
  return most;
}

}  // namespace

std::string_view name(StopReason reason) {
  switch (reason) {
    case StopReason::running:
      return "running";
    case StopReason::time:
      return "time";
    case StopReason::pressure:
      return "pressure";
    case StopReason::volume:
      return "volume";
    case StopReason::radius:
      return "radius";
    case StopReason::gin:
      return "gin";
    case StopReason::rate:
      return "rate";
    case StopReason::penetration:
      return "penetration";
    case StopReason::uplift:
      return "uplift";
    case StopReason::heave:
      return "heave";
    case StopReason::opening:
      return "opening";
    case StopReason::jacking:
      return "jacking";
    case StopReason::schedule:
      return "schedule";
    case StopReason::refusal:
      return "refusal";
    case StopReason::runaway:
      return "runaway";
    case StopReason::interrupted:
      return "interrupted";
    case StopReason::endless:
      return "endless";
    case StopReason::failed:
      break;
  }
  return "failed";
}

double RunResult::peak(double GroundResponse::*value) const {
  return greatest(history, [value](const Sample& sample) { return sample.ground.*value; });
}

double RunResult::peak_jacked_radius() const {
  return greatest(history, std::mem_fn(&Sample::jacked_radius));
}

double RunResult::mass_error() const { return greatest(history, std::mem_fn(&Sample::mass_error)); }

bool completed(StopReason reason) {
  return reason != StopReason::running && reason != StopReason::interrupted &&
         reason != StopReason::endless && reason != StopReason::failed;
}

}  // namespace groutflow
