#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"
#include "postproc/design/planned.hpp"

namespace groutflow::cli {

int check(const Arguments& arguments) {
  const CaseFile file = load_case(arguments.input, arguments.overrides);
  print_warnings(file.warnings);
  const Case& c = file.definition;
  print_warnings(passed_limits(c, limits_of(c, std::nullopt)));
  print(emit_yaml(file.resolved));
  for (const Derived& one : c.derived) print(fmt::format("# {}: {}\n", one.key, one.account));
  return done;
}

}  // namespace groutflow::cli
