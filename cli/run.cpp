#include <fmt/core.h>

#include <chrono>

#include "cli/checkpoints.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "cli/signals.hpp"
#include "io/results/result_file.hpp"
#include "io/text/display.hpp"
#include "postproc/summary.hpp"
#include "postproc/warnings.hpp"
#include "solver/petsc/errors.hpp"
#include "workflows/run/analysis.hpp"
#include "workflows/run/finer_run.hpp"

namespace groutflow::cli {
namespace {

using namespace std::chrono_literals;
using WallClock = std::chrono::steady_clock;

CaseFile chosen_case(const Arguments& arguments, const FileReader& read) {
  if (!arguments.study_case)
    return parse_case(read(arguments.input, largest_yaml_file), arguments.input,
                      arguments.overrides, read);
  const Study study = load_study(arguments.input, arguments.overrides, read);
  if (*arguments.study_case >= study.size()) {
    throw InputError(
        fmt::format("--case {}: there is no such case\n  The study's cases are 0 to {}.",
                    *arguments.study_case, study.size() - 1));
  }
  CaseFile file = study.case_at(*arguments.study_case);
  file.warnings.insert(file.warnings.end(), study.warnings.begin(), study.warnings.end());
  return file;
}

CaseFile shared_case(const Arguments& arguments, const Ranks& ranks) {
  CaseFile file;
  on_every_rank(ranks, [&] {
    file = chosen_case(arguments, shared_reader(ranks));
    if (!arguments.records.empty() && !file.record.drive)
      throw InputError(
          "--record does not say what to replay\n  Add --drive pressure or --drive rate.");
    if (arguments.estimate_error) check_refinable(file);
    const std::optional<Plane>& plane = file.definition.plane;
    if (ranks.size() <=
        (plane ? plane->grid.columns / 2 * (plane->grid.rows / 2) : file.definition.numerics.cells))
      return;
    const char* key = plane ? "plane.cell" : "numerics.cells";
    throw InputError(locate(file.resolved, key), key,
                     fmt::format("{} ranks are more than there are cells", ranks.size()),
                     "Use fewer ranks or more cells.");
  });
  return file;
}

std::filesystem::path result_path(const Arguments& arguments) {
  if (!arguments.output.empty()) return arguments.output;
  std::filesystem::path path = default_result_path(arguments.input);
  if (arguments.study_case)
    path = fmt::format("{}-{}.h5", path.stem().string(), *arguments.study_case);
  return path;
}

void save_partial(const ResultStore& store, const CaseFile& file, const RunResult& result) {
  try {
    store.save(file, result, {});
  } catch (const OutputError& error) {
    print_warnings({error.what()});  // there may be room again by the end
  }
}

/// Marks the run as under way, which also shows early whether the folder can be written to.
void begin(const Arguments& arguments, const CaseFile& file, const ResultStore& store,
           Checkpoints& checkpoints) {
  try {
    checkpoints.begin(arguments.fresh);
    store.save(file, {}, {});
  } catch (const OutputError& failure) {
    throw InputError(failure.what());
  }
}

/// The result is first kept as a partial one, because the finer run may take long and be killed.
ErrorEstimate estimate(const CaseFile& file, const RunResult& result,
                       const std::optional<ResultStore>& store, const Ranks& ranks) {
  if (store) {
    RunResult partial = result;
    partial.stop_reason = StopReason::running;
    save_partial(*store, file, partial);
    show_progress("Running again, more finely");
  }
  return estimate_error(file, result, ranks, [](const auto&...) { return !stop_requested(); });
}

/// Shows progress, and keeps the partial result fresh in case the process is killed.
/// A planar run may take hours, so it also writes a line a minute to a log.
Observer watch(const std::optional<ResultStore>& store, const CaseFile& file) {
  const bool logged = file.definition.plane && !on_terminal();
  return [&store, &file, logged, next_line = WallClock::now() + (logged ? 10s : 500ms),
          next_save = WallClock::now() + 2s](const Sample& latest,
                                             const std::function<RunResult()>& so_far) mutable {
    const WallClock::time_point now = WallClock::now();
    if (store && now >= next_line) {
      (logged ? print_note : show_progress)(
          fmt::format("{}: front at {}, {}", display::duration(latest.time),
                      display::metres(latest.radius), display::pressure(latest.pressure)));
      next_line = now + (logged ? 60s : 200ms);
    }
    if (store && now >= next_save) {
      save_partial(*store, file, so_far());
      next_save =
          WallClock::now() + std::max<WallClock::duration>(2s, 20 * (WallClock::now() - now));
    }
    return !stop_requested();
  };
}

/// Stores and prints the result. The summary is printed even if the files cannot be written.
void deliver(const Arguments& arguments, const CaseFile& file, const RunResult& result,
             const std::optional<ErrorEstimate>& errors, const ResultStore& store,
             const std::vector<std::string>& frame_warnings) {
  const Case& c = file.definition;
  std::vector<std::string> warnings = warnings_of(c, result);
  warnings.insert(warnings.begin(), file.warnings.begin(), file.warnings.end());
  if (errors) warnings.insert(warnings.end(), errors->warnings.begin(), errors->warnings.end());
  warnings.insert(warnings.end(), frame_warnings.begin(), frame_warnings.end());
  std::string saved;
  std::exception_ptr unsaved;
  try {
    saved = store
                .save(file, result, warnings,
                      [&errors](Hdf5Image& image) {
                        if (!errors || errors->figures.empty()) return;
                        image.write({"/error_estimate", "text", "its table, in JSON"},
                                    stored({{}, {error_table(*errors)}}));
                      })
                .string();
  } catch (const OutputError&) {
    unsaved = std::current_exception();
  }

  refuse_unfinished(arguments, file, result, saved);
  print(arguments.json ? json_summary(c, result, warnings, saved, errors)
                       : plain_summary(c, result));
  if (!arguments.json && errors && !errors->figures.empty())
    print(plain_text("", {{}, {error_table(*errors)}}) + "\n");
  if (!arguments.json && file.record.drive) {
    print(
        fmt::format("The pump replayed the {} in {}, in place of the case's injection and stops.\n",
                    name(*file.record.drive), printable(file.record.file.string(), 4096)));
  }
  if (!arguments.json && !unsaved) {
    print(fmt::format("Results: {}. Open {} in ParaView.\n", saved, xdmf_path(saved).string()));
  }
  print_warnings(warnings);
  if (unsaved) std::rethrow_exception(unsaved);
}

}  // namespace

int run(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    catch_signals();
    const CaseFile file = shared_case(arguments, ranks);
    std::optional<ResultStore> store;
    const std::filesystem::path path = result_path(arguments);
    Checkpoints checkpoints(path, file, ranks);
    on_every_rank(ranks, [&] {
      if (!ranks.root()) return;
      check_output(path, arguments);
      if (arguments.output.empty()) keep_fit(path);
      begin(arguments, file, store.emplace(path, checkpoints.store()), checkpoints);
    });
    RunResult result;
    try {
      result = analyse(file.definition, ranks, watch(store, file), checkpoints.observer());
    } catch (const PetscOptionError&) {
      if (store) store->discard_partial();
      if (store) checkpoints.abandon();
      throw;
    }
    std::optional<ErrorEstimate> errors;
    if (arguments.estimate_error && completed(result.stop_reason))
      errors = estimate(file, result, store, ranks);
    show_progress("");
    on_every_rank(ranks, [&] {
      if (!store) return;
      deliver(arguments, file, result, errors, *store, checkpoints.end(result.stop_reason));
    });
    return completed(result.stop_reason) ? done : failed;
  });
}

}  // namespace groutflow::cli
