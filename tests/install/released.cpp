// A program on the interface of release 0.1.0. It must keep building and working unchanged.
#include <iostream>

#include "io/case/case_file.hpp"
#include "solver/petsc/session.hpp"
#include "solver/radial/solve.hpp"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const groutflow::PetscSession session;
  const groutflow::Case c = groutflow::load_case(argv[1]).definition;
  const groutflow::RunResult result = groutflow::solve_radial(c, groutflow::Ranks::all());
  if (!groutflow::completed(result.stop_reason)) return 1;
  std::cout << result.history.back().radius << '\n';
}
