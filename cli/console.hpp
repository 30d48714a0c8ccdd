#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "workflows/collective.hpp"
#include "workflows/frontend.hpp"

// Results go to standard output; warnings, errors and progress to standard error.
namespace groutflow::cli {

/// Throws OutputError if standard output cannot take it.
void print(std::string_view text);
void print_error(std::string_view message);
void print_warnings(const std::vector<std::string>& warnings);

void print_note(std::string_view line);

/// Whether standard error is a terminal.
bool on_terminal();

/// Rewrites the line of progress, on a terminal only. An empty text clears it.
void show_progress(std::string_view text);

/// The terminal and its signals, for a workflow.
Frontend console();

/// Runs `command`, and turns what it throws into a message and an exit status.
int reporting_errors(const std::function<int()>& command);

/// Runs a command under PETSc. One rank reports an error that all of them have met; any other error
/// ends them all.
int with_petsc(const std::vector<std::string>& options,
               const std::function<int(const Ranks&)>& command);

}  // namespace groutflow::cli
