#include <algorithm>
#include <array>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"
#include "io/record/observations.hpp"
#include "io/site/site.hpp"
#include "io/study/study.hpp"
#include "solver/petsc/launcher.hpp"
#include "workflows/check/schema.hpp"

namespace groutflow::cli {
namespace {

bool is_parallel(std::string_view command) {
  return std::ranges::count(std::array{"run", "sweep", "verify", "compare", "fit"}, command) > 0;
}

int dispatch(const std::vector<std::string>& words) {
  Arguments arguments;
  std::optional<std::string> command;
  try {
    command = parse_command_line(words, arguments);
  } catch (const InputError& error) {
    if (!has_launcher() || words.empty() || !is_parallel(words.front())) throw;
    // Ranks that MPI joins report it once, and tasks that it does not join each report it.
    return with_petsc({}, [&error](const Ranks&) -> int { throw SharedError(error.what(), true); });
  }
  if (command == "run") return run(arguments);
  if (command == "sweep") return sweep(arguments);
  if (command == "verify") return verify(arguments);
  if (command == "compare") return compare(arguments);
  if (command == "fit") return fit(arguments);
  // These need no MPI, so every task of a task farm does its own.
  if (command == "report") return report(arguments);
  if (command == "design") return design(arguments);
  if (command == "rheology") return rheology(arguments);
  if (command == "check") return check(arguments);
  if (command == "keys" && arguments.schema)
    print(json_schema(arguments.kind.empty() ? "case" : arguments.kind));
  else if (command == "keys")
    print(case_reference() + study_reference() + observation_reference() + site_reference());
  return done;
}

}  // namespace
}  // namespace groutflow::cli

int main(int argc, char** argv) {
  return groutflow::cli::reporting_errors([=] {
    return groutflow::cli::dispatch({argv + 1, argv + argc});
  });
}
