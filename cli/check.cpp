#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"

namespace groutflow::cli {

int check(const Arguments& arguments) {
  const CaseFile file = load_case(arguments.input, arguments.overrides);
  print_warnings(file.warnings);
  print(emit_yaml(file.resolved));
  return done;
}

}  // namespace groutflow::cli
