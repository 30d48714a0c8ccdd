#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"
#include "io/record/observations.hpp"
#include "io/site/site.hpp"
#include "io/study/study.hpp"
#include "solver/petsc/session.hpp"

namespace groutflow::cli {
namespace {

int dispatch(const std::vector<std::string>& words) {
  // Under an MPI launcher, only the first rank reports usage errors and runs the commands that need
  // no PETSc, so that their output appears once.
  const bool is_root = launcher_rank() == 0;
  Arguments arguments;
  std::optional<std::string> command;
  try {
    command = parse_command_line(words, arguments);
  } catch (const InputError&) {
    if (is_root) throw;
  }
  if (command == "run") return run(arguments);
  if (command == "sweep") return sweep(arguments);
  if (command == "verify") return verify(arguments);
  if (command == "compare") return compare(arguments);
  if (command == "fit") return fit(arguments);
  if (command == "report" && is_root) return report(arguments);
  if (command == "design" && is_root) return design(arguments);
  if (command == "rheology" && is_root) return rheology(arguments);
  if (command == "check" && is_root) return check(arguments);
  if (command == "keys" && is_root)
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
