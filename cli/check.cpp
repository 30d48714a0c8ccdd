#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"
#include "io/text/display.hpp"
#include "postproc/planned_limits.hpp"
#include "postproc/warnings.hpp"

namespace groutflow::cli {

int check(const Arguments& arguments) {
  const CaseFile file = load_case(arguments.input, arguments.overrides);
  print_warnings(file.warnings);
  const Case& c = file.definition;
  print_warnings(warnings_before_run(c));
  print(emit_yaml(file.resolved));
  for (const Derived& one : c.derived) print(fmt::format("# {}: {}\n", one.key, one.account));
  if (const std::optional<double> spread = planned_spread(c);
      spread && limits_of(c, spread)[Hazard::uplift]) {
    print(fmt::format(
        "# The uplift limits were checked for a spread of {}. A shorter one allows less GIN.\n",
        display::metres(*spread)));
  }
  return done;
}

}  // namespace groutflow::cli
