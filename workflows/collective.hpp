#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "io/study/study.hpp"
#include "solver/petsc/ranks.hpp"

// Keeps the ranks together when one of them meets an error.
namespace groutflow {

/// An error that every rank throws alike.
struct SharedError : std::runtime_error {
  SharedError(const std::string& message, bool by_input)
      : std::runtime_error(message), bad_input(by_input) {}
  bool bad_input;
};

/// Whether the user's input is at fault, and not the run or the machine.
bool is_bad_input(const std::exception& error);

/// Collective. Runs `work` on every rank; if it throws on any, the first such error is thrown on
/// all.
void on_every_rank(const Ranks& ranks, const std::function<void()>& work);

/// Collective: one rank reads each file, so all see the same bytes even on different disks.
FileReader shared_reader(const Ranks& ranks);

}  // namespace groutflow
