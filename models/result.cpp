#include "models/result.hpp"

namespace groutflow {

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

bool completed(StopReason reason) {
  return reason != StopReason::running && reason != StopReason::interrupted &&
         reason != StopReason::endless && reason != StopReason::failed;
}

}  // namespace groutflow
