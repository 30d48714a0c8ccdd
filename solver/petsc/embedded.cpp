#include "solver/petsc/embedded.hpp"

#include <petscsys.h>
#include <unistd.h>

#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>

#include "solver/petsc/handle.hpp"
#include "solver/petsc/launcher.hpp"

namespace groutflow {
namespace {

/// What groutflow has started itself, and so must end.
struct Started {
  pid_t process = 0;  ///< a forked child ends nothing
  bool mpi = false;
  bool petsc = false;
};

Started& started() {
  static Started what;
  return what;
}

std::map<std::string, std::string> environment() {
  std::map<std::string, std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::size_t equals = text.find('=');
    if (equals != std::string_view::npos)
      variables.emplace(text.substr(0, equals), text.substr(equals + 1));
  }
  return variables;
}

/// The environment is put back afterwards. The variables that start one rank quickly, and those
/// that MPI adds, would break any mpirun that the host starts.
void start_mpi() {
  const std::map<std::string, std::string> before = environment();
  leave_launcher_if_alone();
  start_quickly_if_alone();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  for (const auto& [name, value] : environment()) {
    if (!before.contains(name)) unsetenv(name.c_str());
  }
  for (const auto& [name, value] : before) setenv(name.c_str(), value.c_str(), 1);
}

/// PETSc starts on this process alone, because the other ranks may never call groutflow. Its world
/// is then widened again, for a host that turns to PETSc later.
void start_petsc() {
  PETSC_COMM_WORLD = MPI_COMM_SELF;
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  check_options(PetscInitializeNoArguments());
  PETSC_COMM_WORLD = MPI_COMM_WORLD;
}

bool mpi_has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

void start_once() {
  if (mpi_has_ended() || (PetscFinalizeCalled == PETSC_TRUE && started().process != 0))
    throw std::runtime_error(
        "MPI or PETSc has been finalised, so nothing can be solved\n  Call groutflow before that.");
  if (started().process != 0) return;
  int running = 0;
  MPI_Initialized(&running);
  const Started own{getpid(), running == 0, PetscInitializeCalled == PETSC_FALSE};
  if (own.mpi) start_mpi();
  if (own.petsc) start_petsc();
  prepare_packages();
  started() = own;
}

}  // namespace

/// An options database and an error handler, which hide the host's for as long as this lives.
struct EmbeddedPetsc::Options {
  Options() {
    check(PetscOptionsCreate(&database));
    check(PetscOptionsPush(database));
    check(PetscPushErrorHandler(remember_error, nullptr));
  }
  ~Options() {
    static_cast<void>(PetscPopErrorHandler());
    static_cast<void>(PetscOptionsPop());
    static_cast<void>(PetscOptionsDestroy(&database));
  }
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;
  Options(Options&&) = delete;
  Options& operator=(Options&&) = delete;

  PetscOptions database = nullptr;
};

EmbeddedPetsc::EmbeddedPetsc(std::optional<int> communicator, const std::string& options) {
  start_once();
  options_ = std::make_unique<Options>();
  check_options(PetscOptionsInsertString(nullptr, ("-no_signal_handler " + options).c_str()));
  note_options();
  std::istringstream stream(options);
  for (std::string word; stream >> word;) words_.push_back(word);
  if (!communicator) return;
  MPI_Comm duplicate = MPI_COMM_NULL;
  if (MPI_Comm_dup(MPI_Comm_f2c(*communicator), &duplicate) != MPI_SUCCESS)
    throw std::invalid_argument("the communicator is not valid");
  // The solver does not test MPI's error codes, and the host may have asked for them.
  MPI_Comm_set_errhandler(duplicate, MPI_ERRORS_ARE_FATAL);
  duplicate_ = MPI_Comm_c2f(duplicate);
}

EmbeddedPetsc::~EmbeddedPetsc() {
  if (!duplicate_) return;
  MPI_Comm duplicate = MPI_Comm_f2c(*duplicate_);
  MPI_Comm_free(&duplicate);
}

Ranks EmbeddedPetsc::ranks() const { return duplicate_ ? Ranks::of(*duplicate_) : Ranks::alone(); }

void end_embedded_petsc() {
  if (started().process != getpid() || mpi_has_ended()) return;
  // PetscFinalize() is collective, and other ranks may not have started PETSc.
  if (started().petsc && PetscInitializeCalled == PETSC_TRUE && Ranks::all().size() == 1) {
    PETSC_COMM_WORLD = MPI_COMM_SELF;
    static_cast<void>(PetscFinalize());
  }
  if (started().mpi) MPI_Finalize();
}

}  // namespace groutflow
