#include "workflows/study/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/study/folder.hpp"
#include "workflows/collective.hpp"
#include "workflows/study/progress.hpp"
#include "workflows/study/study_case.hpp"

namespace groutflow {
namespace {

constexpr std::size_t checked_before_a_run = 200;

/// The first rank's part: it holds the folder, knows what is left, and writes the tables.
class Coordinator {
 public:
  Coordinator(const SweepRequest& request, const Study& study, JournalWriter& writer,
              const Frontend& frontend)
      : request_(request),
        study_(study),
        frontend_(frontend),
        shard_(read_shard(request.shard)),
        lease_(request.folder, study, shard_) {
    for (const std::string& other : request.merged) {
      require_study(other, study);
      merge_fields(other, request.folder);
      const Journal own = journal();
      Journal(other, study.size()).for_each([&](const Row& row) {
        if (!own.has(row.index)) writer.append(row);
      });
    }
    const Journal earlier = journal();
    resumed_ = earlier.finished();
    for (std::size_t index = 0; index < study.size(); ++index)
      wanted_.push_back(shard_.holds(index) && !earlier.has(index));
    progress_ =
        ProgressBar(static_cast<std::size_t>(std::count(wanted_.begin(), wanted_.end(), true)));
    if (resumed_ > 0)
      frontend_.note(
          fmt::format("Resuming: {} of {} cases are done already.", resumed_, study.size()));
  }

  std::optional<std::size_t> next() {
    while (cursor_ < wanted_.size() && !wanted_[cursor_]) ++cursor_;
    if (cursor_ == wanted_.size()) return std::nullopt;
    ++handed_out_;
    return cursor_++;
  }

  void tick() {
    lease_.renew();
    progress_.show(handed_out_, frontend_);
  }

  FinishedSweep close(const DispatchCost& cost) {
    frontend_.progress("");
    const auto write = [this] {
      return write_tables(request_.folder, study_, journal(), [this] { lease_.renew(); });
    };
    StudyTally tally = write();
    // Another shard may have finished the study meanwhile, and the write above may have replaced
    // its complete tables with incomplete ones. If so, write them again.
    const Journal after = journal();
    if (tally.finished() < tally.cases && after.complete()) tally = write();

    std::size_t good = 0;
    after.for_each(
        [&](const Row& row) { good += shard_.holds(row.index) && row.status == "ok" ? 1U : 0U; });
    return {std::move(tally), resumed_, cost, good == shard_.size(study_.size())};
  }

 private:
  [[nodiscard]] Journal journal() const { return {request_.folder, study_.size()}; }

  const SweepRequest& request_;
  const Study& study_;
  const Frontend& frontend_;
  Shard shard_;
  StudyLease lease_;
  std::vector<bool> wanted_;
  std::size_t cursor_ = 0;
  std::size_t handed_out_ = 0;
  std::size_t resumed_ = 0;
  ProgressBar progress_{0};
};

}  // namespace

std::optional<FinishedSweep> run_study(const Study& study, const SweepRequest& request,
                                       const Ranks& ranks, const Frontend& frontend) {
  JournalWriter writer(request.folder);
  std::optional<Coordinator> coordinator;
  on_every_rank(ranks, [&] {
    if (!ranks.root()) return;
    const StudyCheck check = check_study(study, checked_before_a_run);
    frontend.warn(study.warnings);
    frontend.warn(check.warnings);
    coordinator.emplace(request, study, writer, frontend);
  });

  std::exception_ptr failure;
  const auto work = [&](std::size_t index, const std::function<void()>& serve_requests) {
    const Observer observer = [&](const Sample&, const auto&) {
      serve_requests();
      return !frontend.stop_requested();
    };
    try {
      if (const auto row = run_study_case(study, index, request.folder, observer))
        writer.append(*row);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    return !failure && !frontend.stop_requested();
  };
  const DispatchCost cost =
      dispatch(ranks, {[&] { return coordinator->next(); }, work, [&] { coordinator->tick(); }});
  on_every_rank(ranks, [&] {
    frontend.progress("");
    writer.sync();
    if (failure) std::rethrow_exception(failure);
  });

  std::optional<FinishedSweep> finished;
  on_every_rank(ranks, [&] {
    if (coordinator) finished = coordinator->close(cost);
  });
  return finished;
}

}  // namespace groutflow
