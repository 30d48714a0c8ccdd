#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace groutflow {

/// How a workflow talks to the program that runs it. By default it is silent, and runs to its end.
struct Frontend {
  std::function<void(std::string_view line)> note = [](std::string_view) {};
  std::function<void(const std::vector<std::string>&)> warn = [](const auto&) {};
  /// Rewrites one line of progress. An empty text clears it.
  std::function<void(std::string_view text)> progress = [](std::string_view) {};
  /// Asked after each step. What has been computed by then is kept.
  std::function<bool()> stop_requested = [] { return false; };
  /// Whether the user can see the progress line. If not, a long run writes notes at intervals.
  bool shows_progress = false;
};

}  // namespace groutflow
