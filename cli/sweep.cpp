#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/progress.hpp"
#include "cli/signals.hpp"
#include "io/study/folder.hpp"
#include "io/text/decode.hpp"
#include "solver/petsc/session.hpp"
#include "workflows/study/study_case.hpp"
#include "workflows/study/study_summary.hpp"

namespace groutflow::cli {
namespace {

constexpr std::size_t checked_before_a_run = 200;
constexpr std::size_t checked_in_a_dry_run = 10'000;

int dry_run(const Arguments& arguments) {
  const Study study = load_study(arguments.input, arguments.overrides, read_bytes);
  const Shard shard = read_shard(arguments.shard);
  const StudyCheck check = check_study(study, checked_in_a_dry_run);
  print_warnings(study.warnings);
  print_warnings(check.warnings);
  if (check.invalid > 0) {
    print_warnings({fmt::format("{} of the {} cases that were checked are invalid. The first:\n{}",
                                check.invalid, check.checked, check.first_problem)});
  }
  const std::size_t own = shard.size(study.size());
  if (arguments.json) {
    print(fmt::format("{{\"cases\": {}, \"in_shard\": {}, \"checked\": {}, \"invalid\": {}}}\n",
                      study.size(), own, check.checked, check.invalid));
  } else {
    print(fmt::format("{} cases{}\n", study.size(),
                      shard.parts > 1 ? fmt::format(", {} of them in this shard", own) : ""));
  }
  return done;
}

/// The first rank's part: it holds the folder, knows what is left, and writes the tables.
class Coordinator {
 public:
  Coordinator(const Arguments& arguments, const Study& study, JournalWriter& writer)
      : arguments_(arguments),
        study_(study),
        shard_(read_shard(arguments.shard)),
        lease_(arguments.output, study, shard_) {
    for (const std::string& other : arguments.merged) {
      require_study(other, study);
      merge_fields(other, arguments.output);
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
        Progress(static_cast<std::size_t>(std::count(wanted_.begin(), wanted_.end(), true)));
    if (resumed_ > 0)
      print_note(fmt::format("Resuming: {} of {} cases are done already.", resumed_, study.size()));
  }

  std::optional<std::size_t> next() {
    while (cursor_ < wanted_.size() && !wanted_[cursor_]) ++cursor_;
    if (cursor_ == wanted_.size()) return std::nullopt;
    ++handed_out_;
    return cursor_++;
  }

  void tick() {
    lease_.renew();
    progress_.show(handed_out_);
  }

  /// Returns whether every case of the shard has a row, and every row is ok.
  bool close(const DispatchCost& cost) {
    show_progress("");
    const auto write = [this] {
      return write_tables(arguments_.output, study_, journal(), [this] { lease_.renew(); });
    };
    StudyTally tally = write();
    // Another shard may have finished the study meanwhile, and its tables must not stay replaced.
    const Journal after = journal();
    if (tally.finished() < tally.cases && after.complete()) tally = write();
    print(arguments_.json ? json_study_summary(tally, resumed_, cost)
                          : plain_study_summary(study_, tally, arguments_.output));

    std::size_t good = 0;
    after.for_each(
        [&](const Row& row) { good += shard_.holds(row.index) && row.status == "ok" ? 1U : 0U; });
    return good == shard_.size(study_.size());
  }

 private:
  [[nodiscard]] Journal journal() const { return {arguments_.output, study_.size()}; }

  const Arguments& arguments_;
  const Study& study_;
  Shard shard_;
  StudyLease lease_;
  std::vector<bool> wanted_;
  std::size_t cursor_ = 0;
  std::size_t handed_out_ = 0;
  std::size_t resumed_ = 0;
  Progress progress_{0};
};

int sweep_on(const Ranks& ranks, const Arguments& arguments) {
  catch_signals();
  Study study;
  on_every_rank(ranks, [&] {
    study = load_study(arguments.input, arguments.overrides, shared_reader(ranks));
  });
  JournalWriter writer(arguments.output);
  std::optional<Coordinator> coordinator;
  on_every_rank(ranks, [&] {
    if (!ranks.root()) return;
    const StudyCheck check = check_study(study, checked_before_a_run);
    print_warnings(study.warnings);
    print_warnings(check.warnings);
    coordinator.emplace(arguments, study, writer);
  });

  std::exception_ptr trouble;
  const auto work = [&](std::size_t index, const std::function<void()>& attend) {
    const Observer observer = [&attend](const Sample&, const auto&) {
      attend();
      return !stop_requested();
    };
    try {
      if (const auto row = run_study_case(study, index, arguments.output, observer))
        writer.append(*row);
    } catch (const std::exception&) {
      trouble = std::current_exception();
    }
    return !trouble && !stop_requested();
  };
  const DispatchCost cost =
      dispatch(ranks, {[&] { return coordinator->next(); }, work, [&] { coordinator->tick(); }});
  on_every_rank(ranks, [&] {
    show_progress("");
    writer.sync();
    if (trouble) std::rethrow_exception(trouble);
  });

  bool unfinished = false;
  on_every_rank(ranks, [&] { unfinished = coordinator && !coordinator->close(cost); });
  return ranks.any(unfinished) ? failed : done;
}

}  // namespace

int sweep(const Arguments& arguments) {
  if (arguments.dry_run) return launcher_rank() == 0 ? dry_run(arguments) : done;
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    on_every_rank(ranks, [&arguments] {
      if (arguments.output.empty())
        throw InputError("a study needs a folder for its results\n  Name one with -o DIR.");
    });
    return sweep_on(ranks, arguments);
  });
}

}  // namespace groutflow::cli
