#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/study/study.hpp"
#include "solver/petsc/ranks.hpp"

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

/// Runs `command`, and turns what it throws into a message and an exit status.
int reporting_errors(const std::function<int()>& command);

/// Collective. Runs `work` on every rank; if it throws on any, the first such error is thrown on
/// all.
void on_every_rank(const Ranks& ranks, const std::function<void()>& work);

/// Collective: one rank reads each file, so all see the same bytes even on different disks.
FileReader shared_reader(const Ranks& ranks);

/// Runs a command under PETSc. One rank reports an error that all of them have met; any other error
/// ends them all.
int with_petsc(const std::vector<std::string>& options,
               const std::function<int(const Ranks&)>& command);

}  // namespace groutflow::cli
