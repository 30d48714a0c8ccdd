#pragma once

#include <filesystem>

#include "cli/commands.hpp"
#include "io/case/case_file.hpp"
#include "models/result.hpp"
#include "postproc/report/report.hpp"

// What the commands which write files share.
namespace groutflow::cli {

/// Throws InputError if `path` is a file that the command reads, or lies in no folder.
void check_output(const std::filesystem::path& path, const Arguments& arguments);

/// A fitted case has the name of its fit's result, which a run of it would replace. This sets a
/// copy aside.
void keep_fit(const std::filesystem::path& path);

/// Writes the page, and any plots that --plots asks for. Without gnuplot it writes the page with
/// no plots, and throws OutputError.
void write_report(const Report& report, const std::filesystem::path& path,
                  const Arguments& arguments);

/// Throws if a run has failed or can never stop. `saved` is the file that holds it, if any.
void refuse_unfinished(const Arguments& arguments, const CaseFile& file, const RunResult& result,
                       const std::string& saved);

}  // namespace groutflow::cli
