#pragma once

#include <filesystem>

#include "io/case/case_file.hpp"
#include "models/result.hpp"
#include "postproc/report/report.hpp"
#include "workflows/frontend.hpp"

// What the command and the Python module share, around the workflows.
namespace groutflow {

/// Throws InputError if `path` is one of the `inputs`, or if its folder does not exist.
void check_output(const std::filesystem::path& path, const std::vector<std::string>& inputs);

/// The last line of an error message: where the partial result is. Empty if none was `saved`.
std::string kept_in(const std::string& saved);

/// Throws std::runtime_error if a run has failed, and InputError if it can never stop. `saved` is
/// the file that holds it, if any.
void refuse_unfinished(const std::string& case_name, const CaseFile& file, const RunResult& result,
                       const std::string& saved);

std::vector<std::string> unused_option_warnings(const std::vector<std::string>& petsc_options);

struct ReportRequest {
  std::filesystem::path page;
  std::string plot_format{};  ///< "svg" or "png" to write each plot as a file too
  std::vector<std::string> inputs{};
};

/// Writes the page, and notes each thing that it has written. Without gnuplot it writes the page
/// with no plots, and throws OutputError.
void write_report(const Report& report, const ReportRequest& request, const Frontend& frontend);

}  // namespace groutflow
