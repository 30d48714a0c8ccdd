#pragma once

#include <filesystem>

#include "cli/commands.hpp"
#include "workflows/outputs.hpp"

// What the commands which write files share.
namespace groutflow::cli {

/// The files that a command reads, and so must not replace.
std::vector<std::string> input_files(const Arguments& arguments);

/// If `path` holds the result of a fit, copies it to NAME.kept.h5. A fit writes NAME.h5 and
/// NAME.yaml, so a run of NAME.yaml would otherwise destroy the fit's result.
void keep_fit(const std::filesystem::path& path);

/// Writes the page and any plots that --plots asks for, and names them unless JSON is printed.
void write_report(const Report& report, const std::filesystem::path& path,
                  const Arguments& arguments);

}  // namespace groutflow::cli
