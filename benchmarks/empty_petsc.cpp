// The least that any PETSc program costs.
#include <petscsys.h>

int main(int argc, char** argv) {
  if (PetscInitialize(&argc, &argv, nullptr, nullptr) != 0) return 1;
  return PetscFinalize() == 0 ? 0 : 1;
}
