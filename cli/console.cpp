#include "cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/commands.hpp"
#include "cli/signals.hpp"
#include "io/errors.hpp"
#include "solver/petsc/errors.hpp"
#include "solver/petsc/launcher.hpp"
#include "solver/petsc/session.hpp"
#include "workflows/outputs.hpp"

namespace groutflow::cli {
namespace {

int status_for(const std::exception& error) { return is_bad_input(error) ? bad_input : failed; }

void to_standard_error(const std::string& text) {
  static_cast<void>(std::fputs(text.c_str(), stderr));
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw OutputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void print_error(std::string_view message) {
  to_standard_error(fmt::format("error: {}\n", message));
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings)
    to_standard_error(fmt::format("warning: {}\n", warning));
}

void print_note(std::string_view line) { to_standard_error(fmt::format("{}\n", line)); }

bool on_terminal() { return isatty(STDERR_FILENO) == 1; }

void show_progress(std::string_view text) {
  static bool shown = false;
  if (!on_terminal() || (text.empty() && !shown)) return;
  to_standard_error(fmt::format("\r\x1b[K{}", text));
  shown = !text.empty();
}

Frontend console() {
  return {print_note, print_warnings, show_progress, stop_requested, on_terminal()};
}

int reporting_errors(const std::function<int()>& command) {
  try {
    return command();
  } catch (const std::exception& error) {
    print_error(error.what());
    return status_for(error);
  }
}

int with_petsc(const std::vector<std::string>& options,
               const std::function<int(const Ranks&)>& command) {
  if (const std::optional<std::string> warning = missing_pmi()) print_warnings({*warning});
  const PetscSession session(options);
  const Ranks ranks = Ranks::all();
  try {
    if (const std::optional<std::string> problem = unjoined_tasks(ranks))
      throw InputError(*problem);
    const int status = command(ranks);
    if (ranks.root() && status == done)
      print_warnings(unused_option_warnings(session.unused_options()));
    return status;
  } catch (const std::exception& error) {
    const bool shared = dynamic_cast<const SharedError*>(&error) != nullptr ||
                        dynamic_cast<const PetscOptionError*>(&error) != nullptr;
    if (ranks.root() || !shared) print_error(error.what());
    if (!shared && ranks.size() > 1) ranks.abort(status_for(error));
    return status_for(error);
  }
}

}  // namespace groutflow::cli
