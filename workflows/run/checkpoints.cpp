#include "workflows/run/checkpoints.hpp"

#include <fmt/format.h>

#include <chrono>
#include <memory>

#include "io/results/result_file.hpp"
#include "workflows/collective.hpp"

namespace groutflow {

Checkpoints::Checkpoints(const std::filesystem::path& result, const CaseFile& file,
                         const Ranks& ranks, const Frontend& frontend)
    : folder_(snapshot_folder(result)), ranks_(ranks), frontend_(frontend) {
  if (file.definition.plane) store_.emplace(folder_, file, ranks.handle());
}

void Checkpoints::begin(bool fresh) {
  if (!store_) return;
  const std::optional<int> version = fresh ? std::nullopt : store_->open_checkpoint();
  resume_ = version.has_value();
  store_->prepare();
  if (!resume_) return;
  frontend_.note(
      fmt::format("Going on from the checkpoint in {}.", printable(folder_.string(), 4096)));
  if (version == 1) {
    frontend_.warn(
        {"This checkpoint is from an earlier release and has no checksums, so damage to it would "
         "go unseen. If in doubt, start again with --fresh."});
  }
}

void Checkpoints::abandon() const {
  if (store_ && !resume_) store_->remove();
}

std::vector<std::string> Checkpoints::end(StopReason reason) {
  if (!store_) return {};
  if (completed(reason)) return store_->drop_damaged_snapshots();
  if (reason == StopReason::interrupted) {
    frontend_.note("The same command goes on from here, on any number of ranks.");
  } else {
    store_->drop_checkpoint();
  }
  return {};
}

PlaneObserver Checkpoints::observer() {
  if (!store_) return {};
  PlaneStore& store = *store_;
  const Ranks ranks = ranks_;
  using namespace std::chrono_literals;
  using WallClock = std::chrono::steady_clock;
  const auto due = std::make_shared<WallClock::time_point>(WallClock::now() + 30s);
  PlaneObserver observer;
  observer.snapshot = [&store, ranks](std::size_t index, double time, const PlaneFields& fields) {
    on_every_rank(ranks, [&] { store.write_snapshot(index, time, fields); });
  };
  observer.wants_checkpoint = [due] { return WallClock::now() >= *due; };
  observer.checkpoint = [&store, ranks, due](const Checkpoint& checkpoint) {
    const WallClock::time_point start = WallClock::now();
    on_every_rank(ranks, [&] { store.write_checkpoint(checkpoint); });
    *due = WallClock::now() + std::max<WallClock::duration>(30s, 20 * (WallClock::now() - start));
  };
  if (ranks.any(resume_)) {
    observer.resume = [&store, ranks](const Window& window) {
      Checkpoint checkpoint;
      on_every_rank(ranks, [&] { checkpoint = store.read_checkpoint(window); });
      return checkpoint;
    };
  }
  return observer;
}

}  // namespace groutflow
