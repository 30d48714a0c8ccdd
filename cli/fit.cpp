#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/field_test.hpp"
#include "cli/signals.hpp"
#include "workflows/fit/fit_run.hpp"

namespace groutflow::cli {

int fit(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    catch_signals();
    const FieldTest test = shared_field_test(arguments, ranks);
    const FinishedFit finished = fit_and_store(test, field_request(arguments, "fit", ranks),
                                               arguments.starts, ranks, console());
    on_every_rank(ranks, [&] {
      if (!ranks.root()) return;
      print_field_run(arguments, finished.run);
      if (!arguments.json) print(fmt::format("The fitted case: {}\n", finished.case_path.string()));
    });
    return finished.converged ? done : failed;
  });
}

}  // namespace groutflow::cli
