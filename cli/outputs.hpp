#pragma once

#include <filesystem>

#include "cli/commands.hpp"
#include "io/case/case_file.hpp"
#include "models/result.hpp"
#include "postproc/report/report.hpp"

// What the commands which write files share.
namespace groutflow::cli {

/// Throws InputError if `path` is a file that the command reads, or if its folder does not exist.
void check_output(const std::filesystem::path& path, const Arguments& arguments);

/// If `path` holds the result of a fit, copies it to NAME.kept.h5. A fit writes NAME.h5 and
/// NAME.yaml, so a run of NAME.yaml would otherwise destroy the fit's result.
void keep_fit(const std::filesystem::path& path);

/// Writes the page, and any plots that --plots asks for. Without gnuplot it writes the page with
/// no plots, and throws OutputError.
void write_report(const Report& report, const std::filesystem::path& path,
                  const Arguments& arguments);

/// Throws if a run has failed or can never stop. `saved` is the file that holds it, if any.
void refuse_unfinished(const Arguments& arguments, const CaseFile& file, const RunResult& result,
                       const std::string& saved);

}  // namespace groutflow::cli
