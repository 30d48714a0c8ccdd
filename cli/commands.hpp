#pragma once

#include <string>
#include <vector>

// One function for each command. Each returns the exit status.
namespace groutflow::cli {

enum ExitStatus : int { done = 0, failed = 1, bad_input = 2 };

struct Arguments {
  std::string input;
  std::string output;
  std::vector<std::string> overrides;
  std::vector<std::string> petsc_options;
  bool json = false;
};

int run(const Arguments& arguments);
int check(const Arguments& arguments);
int verify(const Arguments& arguments);

}  // namespace groutflow::cli
