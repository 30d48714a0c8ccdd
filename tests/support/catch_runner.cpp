#define CATCH_CONFIG_RUNNER
#include "solver/petsc/session.hpp"
#include "tests/support/catch.hpp"

int main(int argc, char** argv) {
  const groutflow::PetscSession session;
  return Catch::Session().run(argc, argv);
}
