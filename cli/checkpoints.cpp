#include "cli/checkpoints.hpp"

#include <chrono>
#include <memory>

#include "cli/console.hpp"

namespace groutflow::cli {

PlaneObserver keeping(PlaneStore& store, bool resume, const Ranks& ranks) {
  using namespace std::chrono_literals;
  using WallClock = std::chrono::steady_clock;
  const auto due = std::make_shared<WallClock::time_point>(WallClock::now() + 30s);
  PlaneObserver observer;
  observer.frame = [&store, ranks](std::size_t index, double time, const PlaneFields& fields) {
    on_every_rank(ranks, [&] { store.write_frame(index, time, fields); });
  };
  observer.wants_checkpoint = [due] { return WallClock::now() >= *due; };
  observer.checkpoint = [&store, ranks, due](const Checkpoint& checkpoint) {
    const WallClock::time_point start = WallClock::now();
    on_every_rank(ranks, [&] { store.write_checkpoint(checkpoint); });
    *due = WallClock::now() + std::max<WallClock::duration>(30s, 20 * (WallClock::now() - start));
  };
  if (resume) {
    observer.resume = [&store, ranks](const Window& window) {
      std::optional<Checkpoint> checkpoint;
      on_every_rank(ranks, [&] { checkpoint = store.read_checkpoint(window); });
      return checkpoint;
    };
  }
  return observer;
}

}  // namespace groutflow::cli
