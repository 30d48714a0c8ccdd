#include "workflows/run/run.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "cli/signals.hpp"
#include "io/results/output_lock.hpp"
#include "io/results/result_file.hpp"
#include "postproc/summary.hpp"

namespace groutflow::cli {
namespace {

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
  });
  check_runnable(file, arguments.estimate_error, ranks);
  return file;
}

std::filesystem::path result_path(const Arguments& arguments) {
  if (!arguments.output.empty()) return arguments.output;
  std::filesystem::path path = default_result_path(arguments.input);
  if (arguments.study_case)
    path = fmt::format("{}-{}.h5", path.stem().string(), *arguments.study_case);
  return path;
}

/// The summary is printed even if the files could not be written.
void print_run(const Arguments& arguments, const CaseFile& file, const FinishedRun& run) {
  const Case& c = file.definition;
  const auto& [result, errors, warnings, saved, unsaved] = run;
  refuse_unfinished(arguments.input, file, result, saved);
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
    const std::filesystem::path path = result_path(arguments);
    std::optional<OutputLock> lock;
    on_every_rank(ranks, [&] {
      if (!ranks.root()) return;
      check_output(path, input_files(arguments));
      lock.emplace(path);
      if (arguments.output.empty()) keep_fit(path);
    });
    const FinishedRun finished =
        run_and_store(file, {path, arguments.fresh, arguments.estimate_error}, ranks, console());
    on_every_rank(ranks, [&] {
      if (ranks.root()) print_run(arguments, file, finished);
    });
    return completed(finished.result.stop_reason) ? done : failed;
  });
}

}  // namespace groutflow::cli
