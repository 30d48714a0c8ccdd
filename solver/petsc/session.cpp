#include "solver/petsc/session.hpp"

#include <fmt/format.h>
#include <petscsnes.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <sstream>

#include "solver/petsc/handle.hpp"
#include "solver/petsc/launcher.hpp"
#include "solver/petsc/log.hpp"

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

/// Without a launcher, Open MPI starts a daemon and probes the network: that takes four times as
/// long, and fails where no ssh is installed.
void start_quickly_if_alone() {
  if (has_launcher()) return;
  constexpr int keep_users_value = 0;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", keep_users_value);
  setenv("OMPI_MCA_pml", "ob1", keep_users_value);
  setenv("OMPI_MCA_btl", "self", keep_users_value);
  // Programs that start together would otherwise race for one scratch folder.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", keep_users_value);
  // Nor does a single rank need a scan of the machine's devices.
  setenv("HWLOC_PLUGINS_PATH", "/dev/null", keep_users_value);
  setenv("HWLOC_COMPONENTS", "-x86,-linux:io", keep_users_value);
}

}  // namespace

PetscSession::PetscSession(std::vector<std::string> options) : words_(std::move(options)) {
  leave_launcher_if_alone();
  start_quickly_if_alone();
  // The program handles signals itself, so that an interrupted run keeps its results.
  words_.insert(words_.begin(), {"groutflow", "-no_signal_handler"});
  for (std::string& word : words_) arguments_.push_back(word.data());
  arguments_.push_back(nullptr);
  int count = static_cast<int>(words_.size());
  char** values = arguments_.data();
  check(PetscPushErrorHandler(remember_error, nullptr));
  check_options(PetscInitialize(&count, &values, nullptr, nullptr));
  char* all = nullptr;
  check(PetscOptionsGetAll(nullptr, &all));
  const std::string_view given = all;
  has_options() = given.find(" -") != std::string_view::npos;
  has_solver_options() = addresses_solver(all);
  // PetscFree() would write the path of this file into the program.
  check(PetscTrFree(all, __LINE__, "PetscSession", "session.cpp"));
  // PETSc would register these on first use, and so charge its start-up to the first solve.
  for (const auto initialize : {VecInitializePackage, MatInitializePackage, PCInitializePackage,
                                KSPInitializePackage, SNESInitializePackage}) {
    check(initialize());
  }
  register_log_events();
}

// The error handler stays: it was made before PETSc chose its allocator, and -malloc_debug or a
// debugging build would refuse to free it.
PetscSession::~PetscSession() { static_cast<void>(PetscFinalize()); }

std::vector<std::string> PetscSession::unused_options() const {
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
    if (!late && std::find(words_.begin() + 2, words_.end(), option) != words_.end()) {
      unused.push_back(option);
    }
  }
  check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unused;
}

bool petsc_has_options() { return has_options(); }

bool petsc_has_solver_options() { return has_solver_options(); }

std::string petsc_version() {
  return fmt::format("{}.{}.{}", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR);
}

}  // namespace groutflow
