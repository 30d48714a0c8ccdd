#include "workflows/run/run.hpp"

#include <fmt/format.h>

#include <chrono>

#include "io/results/result_file.hpp"
#include "io/text/display.hpp"
#include "postproc/warnings.hpp"
#include "solver/petsc/errors.hpp"
#include "workflows/collective.hpp"
#include "workflows/run/analysis.hpp"
#include "workflows/run/checkpoints.hpp"
#include "workflows/run/finer_run.hpp"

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
    RunResult partial = result;
    partial.stop_reason = StopReason::running;
    save_partial(*store, file, partial, frontend);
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

void warn_and_save(const CaseFile& file, const ResultStore& store, Checkpoints& checkpoints,
                   FinishedRun& run) {
  const auto add = [&run](const std::vector<std::string>& more) {
    run.warnings.insert(run.warnings.end(), more.begin(), more.end());
  };
  add(file.warnings);
  add(warnings_of(file.definition, run.result));
  if (run.errors) add(run.errors->warnings);
  add(checkpoints.end(run.result.stop_reason));
  const auto add_errors = [&errors = run.errors](Hdf5Image& image) {
    if (!errors || errors->figures.empty()) return;
    image.write({"/error_estimate", "text", "its table, in JSON"},
                stored({{}, {error_table(*errors)}}));
  };
  try {
    run.saved = store.save(file, run.result, run.warnings, add_errors).string();
  } catch (const OutputError&) {
    run.unsaved = std::current_exception();
  }
}

}  // namespace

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
