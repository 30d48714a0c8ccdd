#include "workflows/study/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

namespace groutflow {

void ProgressBar::show(std::size_t done, const Frontend& frontend) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  if (now < next_ || done == 0) return;
  const bool terminal = frontend.shows_progress;
  next_ = now + (terminal ? 200ms : 1s);
  if (!terminal && now - started_ < 10s) return;

  const double share = static_cast<double>(std::min(done, total_)) / static_cast<double>(total_);
  const auto left =
      static_cast<long>(std::chrono::duration<double>(now - started_).count() * (1 / share - 1));
  const std::string count = fmt::format("{} of {} cases, {}:{:02}:{:02} left", done, total_,
                                        left / 3600, left / 60 % 60, left % 60);
  if (terminal) {
    frontend.progress(
        fmt::format("[{:<30}] {}", std::string(static_cast<std::size_t>(30 * share), '#'), count));
  } else {
    frontend.note(count);
    next_ = now + 1min;
  }
}

}  // namespace groutflow
