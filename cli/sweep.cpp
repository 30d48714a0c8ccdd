#include "workflows/study/sweep.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "io/study/folder.hpp"
#include "io/text/decode.hpp"
#include "solver/petsc/session.hpp"

namespace groutflow::cli {
namespace {

constexpr std::size_t checked_in_a_dry_run = 10'000;

int dry_run(const Arguments& arguments) {
  const Study study =
      load_study(arguments.input, arguments.overrides, read_bytes, arguments.file_options.sheet);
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

int sweep_on(const Ranks& ranks, const Arguments& arguments) {
  catch_signals();
  Study study;
  on_every_rank(ranks, [&] {
    study = load_study(arguments.input, arguments.overrides, shared_reader(ranks),
                       arguments.file_options.sheet);
  });
  const std::optional<FinishedSweep> finished =
      run_study(study, {arguments.output, arguments.shard, arguments.merged}, ranks, console());
  on_every_rank(ranks, [&] {
    if (!finished) return;
    print(arguments.json ? json_study_summary(finished->tally, finished->resumed, finished->cost)
                         : plain_study_summary(study, finished->tally, arguments.output));
  });
  return ranks.any(finished && !finished->all_ok) ? failed : done;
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
