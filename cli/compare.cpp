#include "cli/console.hpp"
#include "cli/field_test.hpp"
#include "cli/signals.hpp"

namespace groutflow::cli {

int compare(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    catch_signals();
    const FieldTest test = shared_field_test(arguments, ranks);
    const FieldRequest request = field_request(arguments, "compare", ranks);
    on_every_rank(ranks, [&] {
      if (ranks.root()) print_field_run(arguments, compare_and_store(test, request, console()));
    });
    return done;
  });
}

}  // namespace groutflow::cli
