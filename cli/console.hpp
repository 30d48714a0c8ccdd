#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "workflows/collective.hpp"
#include "workflows/frontend.hpp"

// Results go to standard output; warnings, errors and progress to standard error.
namespace groutflow::cli {

/// Throws OutputError if standard output cannot be written.
void print(std::string_view text);
void print_error(std::string_view message);
void print_warnings(const std::vector<std::string>& warnings);

void print_note(std::string_view line);

/// Whether standard error is a terminal.
bool on_terminal();

/// Rewrites the line of progress, on a terminal only. An empty text clears it.
void show_progress(std::string_view text);

/// Returns a Frontend that writes to standard error and asks to stop when a signal arrives.
Frontend console();

/// Runs `command`, and turns what it throws into a message and an exit status.
int reporting_errors(const std::function<int()>& command);

/// Runs a command in a PETSc session. An error that all ranks share is reported once, by the first
/// rank. Any other error is reported by its own rank, which then aborts all ranks.
int with_petsc(const std::vector<std::string>& options,
               const std::function<int(const Ranks&)>& command);

}  // namespace groutflow::cli
