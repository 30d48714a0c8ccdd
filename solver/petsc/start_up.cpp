#include "solver/petsc/start_up.hpp"

#include <fmt/format.h>
#include <petscsnes.h>

#include <algorithm>
#include <cctype>
#include <sstream>

#include "solver/petsc/handle.hpp"
#include "solver/petsc/log.hpp"
#include "solver/petsc/session.hpp"

namespace groutflow {
namespace {

bool& has_options() {
  static bool given = false;
  return given;
}

bool& has_solver_options() {
  static bool given = false;
  return given;
}

/// Among options and their values, with spaces between them. An option may have a prefix, as
/// -sub_pc_type has. Algebraic multigrid does not suit the radial equations, so a choice of it is
/// for the plane alone, and so are the options with the plane's prefixes.
bool addresses_solver(std::string options) {
  // PETSc reads the names of options in either case.
  std::ranges::transform(options, options.begin(), [](unsigned char letter) {
    return static_cast<char>(std::tolower(letter));
  });
  const auto holds = [](const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
  };
  const bool multigrid = holds(options, "-pc_type gamg") || holds(options, "-pc_type hypre");
  std::istringstream words(options);
  for (std::string word; words >> word;) {
    if (!word.starts_with('-') || word.starts_with("-direct_") || word.starts_with("-age_"))
      continue;
    word.front() = '_';
    if (holds(word, "_snes_") || (!multigrid && (holds(word, "_ksp_") || holds(word, "_pc_"))))
      return true;
  }
  return false;
}

}  // namespace

void note_options() {
  char* all = nullptr;
  check(PetscOptionsGetAll(nullptr, &all));
  // The first option is always our own -no_signal_handler.
  has_options() = std::string_view(all).find(" -") != std::string_view::npos;
  has_solver_options() = addresses_solver(all);
  // PetscFree() would write the path of this file into the program.
  check(PetscTrFree(all, __LINE__, "note_options", "start_up.cpp"));
}

std::vector<std::string> options_left(const std::vector<std::string>& words) {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<std::string> unused;
  for (PetscInt i = 0; i < count; ++i) {
    const std::string option = fmt::format("-{}", names[i]);
    // These are read only as PETSc ends.
    const bool late = option.starts_with("-options_") || option.starts_with("-log_") ||
                      option.starts_with("-malloc_") || option.starts_with("-objects_") ||
                      option == "-memory_view" || option == "-citations";
    if (!late && std::ranges::find(words, option) != words.end()) {
      unused.push_back(option);
    }
  }
  check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unused;
}

void prepare_packages() {
  for (const auto initialize : {VecInitializePackage, MatInitializePackage, PCInitializePackage,
                                KSPInitializePackage, SNESInitializePackage}) {
    check(initialize());
  }
  register_log_events();
}

bool petsc_has_options() { return has_options(); }

bool petsc_has_solver_options() { return has_solver_options(); }

}  // namespace groutflow
