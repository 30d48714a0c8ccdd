#include "workflows/run/run.hpp"

#include <fmt/format.h>

#include <chrono>

#include "io/results/result_file.hpp"
#include "io/text/display.hpp"
#include "postproc/warnings.hpp"
#include "solver/petsc/errors.hpp"
#include "solver/planar/memory.hpp"
#include "workflows/collective.hpp"
#include "workflows/run/analysis.hpp"
#include "workflows/run/checkpoints.hpp"
#include "workflows/run/finer_run.hpp"
#include "workflows/run/stored_summary.hpp"

namespace groutflow {
namespace {

using namespace std::chrono_literals;
using WallClock = std::chrono::steady_clock;

void save_partial(const ResultStore& store, const CaseFile& file, const RunResult& result,
                  const Frontend& frontend) {
  try {
    store.save(file, result, {});
  } catch (const OutputError& error) {
    frontend.warn({error.what()});  // disk space may be free by the end of the run
  }
}

/// Marks the run as under way, which also shows early whether the folder can be written to.
void begin(const RunRequest& request, const CaseFile& file, const ResultStore& store,
           Checkpoints& checkpoints) {
  try {
    checkpoints.begin(request.fresh);
    store.save(file, {}, {});
  } catch (const OutputError& failure) {
    throw InputError(failure.what());
  }
}

/// The result is first kept as a partial one, because the finer run may take long and be killed.
ErrorEstimate estimate(const CaseFile& file, const RunResult& result,
                       const std::optional<ResultStore>& store, const Ranks& ranks,
                       const Frontend& frontend) {
  if (store) {
    save_partial(*store, file, marked_as_running(result), frontend);
    frontend.progress("Running again, more finely");
  }
  return estimate_error(file, result, ranks,
                        [&frontend](const auto&...) { return !frontend.stop_requested(); });
}

/// Shows progress, and saves the partial result at intervals. A planar run may take hours, so it
/// writes a line a minute if the progress line cannot be seen.
Observer progress_observer(const std::optional<ResultStore>& store, const CaseFile& file,
                           const Frontend& frontend) {
  const bool logged = file.definition.plane && !frontend.shows_progress;
  return [&store, &file, &frontend, logged, next_line = WallClock::now() + (logged ? 10s : 500ms),
          next_save = WallClock::now() + 2s](const Sample& latest,
                                             const std::function<RunResult()>& so_far) mutable {
    const WallClock::time_point now = WallClock::now();
    if (store && now >= next_line) {
      (logged ? frontend.note : frontend.progress)(fmt::format(
          "{}: front at {}, {}", display::duration(file.definition.time_origin + latest.time),
          display::metres(latest.radius), display::pressure(latest.pressure)));
      next_line = now + (logged ? 60s : 200ms);
    }
    if (store && now >= next_save) {
      save_partial(*store, file, so_far(), frontend);
      next_save =
          WallClock::now() + std::max<WallClock::duration>(2s, 20 * (WallClock::now() - now));
    }
    return !frontend.stop_requested();
  };
}

std::vector<std::string> all_warnings(const CaseFile& file, const FinishedRun& run) {
  std::vector<std::string> warnings = file.warnings;
  std::ranges::move(warnings_of(file.definition, run.result), std::back_inserter(warnings));
  if (run.errors) std::ranges::copy(run.errors->warnings, std::back_inserter(warnings));
  return warnings;
}

void warn_and_save(const CaseFile& file, const ResultStore& store, Checkpoints& checkpoints,
                   FinishedRun& run) {
  run.warnings = all_warnings(file, run);
  std::ranges::move(checkpoints.end(run.result.stop_reason), std::back_inserter(run.warnings));
  try {
    run.saved = store
                    .save(file, run.result, run.warnings,
                          summary_data(file, run.result, run.warnings, run.errors))
                    .string();
  } catch (const OutputError&) {
    run.unsaved = std::current_exception();
  }
}

}  // namespace

void check_runnable(const CaseFile& file, bool estimate_error, const Ranks& ranks) {
  on_every_rank(ranks, [&] {
    if (estimate_error) check_refinable(file);
    const std::optional<Plane>& plane = file.definition.plane;
    if (ranks.size() <=
        (plane ? plane->grid.columns / 2 * (plane->grid.rows / 2) : file.definition.numerics.cells))
      return;
    const char* key = plane ? "plane.cell" : "numerics.cells";
    throw InputError(locate(file.resolved, key), key,
                     fmt::format("{} ranks are more than there are cells", ranks.size()),
                     "Use fewer ranks or more cells.");
  });
  if (const auto shortage =
          file.definition.plane ? planar::memory_shortage(file.definition, ranks) : std::nullopt) {
    const InputError error(locate(file.resolved, "plane.cell"), "plane.cell", shortage->problem,
                           shortage->remedy);
    throw SharedError(error.what(), true);
  }
}

FinishedRun run_in_memory(const CaseFile& file, bool estimate_error, const Frontend& frontend) {
  const Ranks ranks = Ranks::alone();
  const std::optional<ResultStore> no_store;
  FinishedRun run;
  run.result = analyse(file.definition, ranks, progress_observer(no_store, file, frontend));
  if (estimate_error && completed(run.result.stop_reason))
    run.errors = estimate(file, run.result, no_store, ranks, frontend);
  run.warnings = all_warnings(file, run);
  return run;
}

std::string run_image(const CaseFile& file, const FinishedRun& run) {
  return result_image(file, run.result, run.warnings,
                      summary_data(file, run.result, run.warnings, run.errors));
}

FinishedRun run_and_store(const CaseFile& file, const RunRequest& request, const Ranks& ranks,
                          const Frontend& frontend) {
  std::optional<ResultStore> store;  // on the first rank
  Checkpoints checkpoints(request.output, file, ranks, frontend);
  on_every_rank(ranks, [&] {
    if (ranks.root())
      begin(request, file, store.emplace(request.output, checkpoints.store()), checkpoints);
  });
  FinishedRun run;
  try {
    run.result = analyse(file.definition, ranks, progress_observer(store, file, frontend),
                         checkpoints.observer());
  } catch (const PetscOptionError&) {
    if (store) store->discard_partial();
    if (store) checkpoints.abandon();
    throw;
  }
  if (request.estimate_error && completed(run.result.stop_reason))
    run.errors = estimate(file, run.result, store, ranks, frontend);
  frontend.progress("");
  on_every_rank(ranks, [&] {
    if (store) warn_and_save(file, *store, checkpoints, run);
  });
  return run;
}

}  // namespace groutflow
