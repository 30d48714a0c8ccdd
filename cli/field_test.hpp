#pragma once

#include "cli/commands.hpp"
#include "solver/petsc/ranks.hpp"
#include "workflows/compare/field_run.hpp"

// What `compare` and `fit` share.
namespace groutflow::cli {

/// Collective. Loads the case and the records that the command line names.
FieldTest shared_field_test(const Arguments& arguments, const Ranks& ranks);

/// Collective. The output is the file that -o names, or else CASE-`kind`.h5 here.
FieldRequest field_request(const Arguments& arguments, std::string_view kind, const Ranks& ranks);

/// The summary is printed even if the files could not be written.
void print_field_run(const Arguments& arguments, const FinishedFieldRun& run);

}  // namespace groutflow::cli
