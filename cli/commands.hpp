#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/table/file_options.hpp"

// One function for each command. Each returns the exit status.
namespace groutflow::cli {

enum ExitStatus : int { done = 0, failed = 1, bad_input = 2 };

struct Arguments {
  std::string input;
  std::string output;
  std::vector<std::string> overrides;
  std::vector<std::string> petsc_options;
  bool json = false;
  bool fresh = false;
  bool estimate_error = false;
  std::optional<std::size_t> study_case;
  std::string shard = "0/1";
  std::vector<std::string> merged;
  bool dry_run = false;
  std::vector<std::string> records;
  std::vector<std::string> varied;
  std::string table;
  std::optional<std::size_t> starts;
  std::string plots;
  FileOptions file_options;
  std::string kind;
  bool schema = false;
  std::optional<std::string> rates;
};

int run(const Arguments& arguments);
int sweep(const Arguments& arguments);
int compare(const Arguments& arguments);
int fit(const Arguments& arguments);
int report(const Arguments& arguments);
int design(const Arguments& arguments);
int rheology(const Arguments& arguments);
int check(const Arguments& arguments);
int verify(const Arguments& arguments);

}  // namespace groutflow::cli
