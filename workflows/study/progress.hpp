#pragma once

#include <chrono>
#include <cstddef>

#include "workflows/frontend.hpp"

namespace groutflow {

/// A bar with the time left on a terminal, and a plain line every minute in a log.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t total) : total_(total) {}

  /// Cheap enough to call at every step.
  void show(std::size_t done, const Frontend& frontend);

 private:
  using Clock = std::chrono::steady_clock;

  std::size_t total_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point next_ = started_ + std::chrono::milliseconds(300);
};

}  // namespace groutflow
