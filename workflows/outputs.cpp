#include "workflows/outputs.hpp"

#include <fmt/format.h>

#include "io/results/pending_file.hpp"
#include "io/text/strings.hpp"

namespace groutflow {

void check_output(const std::filesystem::path& path, const std::vector<std::string>& inputs) {
  std::error_code error;
  for (const std::string& input : inputs) {
    if (!std::filesystem::equivalent(path, input, error)) continue;
    throw InputError(
        fmt::format("the output would replace the case or record {}\n  Name another file with -o.",
                    printable(input, 4096)));
  }
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), error)) {
    throw InputError(fmt::format(
        "cannot write {}: No such file or directory\n  Make the folder, or name another file.",
        printable(path.string(), 4096)));
  }
}

std::string kept_in(const std::string& saved) {
  return saved.empty() ? "" : fmt::format("\n  What was computed is in {}.", saved);
}

void refuse_unfinished(const std::string& case_name, const CaseFile& file, const RunResult& result,
                       const std::string& saved) {
  const std::string kept = kept_in(saved);
  if (result.stop_reason == StopReason::failed) {
    throw std::runtime_error(
        fmt::format("{}: the solve failed {}{}", case_name, result.remark, kept));
  }
  if (result.stop_reason == StopReason::endless) {
    throw InputError(locate(file.resolved, "stop"), "stop",
                     "this case never stops: " + result.remark,
                     "Add a stop that it will meet, such as stop.time." + kept);
  }
}

std::vector<std::string> unused_option_warnings(const std::vector<std::string>& petsc_options) {
  std::vector<std::string> warnings;
  warnings.reserve(petsc_options.size());
  for (const std::string& option : petsc_options)
    warnings.push_back(fmt::format("PETSc did not use the option {}.", printable(option)));
  return warnings;
}

void write_report(const Report& report, const ReportRequest& request, const Frontend& frontend) {
  const std::filesystem::path& path = request.page;
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".html" && extension != ".htm")
    throw InputError(fmt::format("\"{}\" cannot name a report\n  Give a name that ends in .html.",
                                 printable(path.string(), 4096)));
  check_output(path, request.inputs);
  std::vector<std::string> pictures;
  try {
    for (const Plot& plot : report.plots) pictures.push_back(draw(plot, PlotFormat::svg));
  } catch (const OutputError& error) {
    Report bare = report;
    bare.warnings.push_back(fmt::format("The plots are missing: {}", error.what()));
    PendingFile(path, html_page(bare, {})).commit();
    throw OutputError(
        fmt::format("{}\n  {} is written without them.", error.what(), path.string()));
  }
  PendingFile(path, html_page(report, pictures)).commit();
  frontend.note(fmt::format("Report: {}", path.string()));
  if (request.plot_format.empty()) return;

  const std::filesystem::path folder = std::filesystem::path(path).replace_extension() += "-plots";
  std::error_code reported_on_writing;
  std::filesystem::create_directory(folder, reported_on_writing);
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    const Plot& plot = report.plots[i];
    PendingFile(folder / fmt::format("{}.{}", plot.name, request.plot_format),
                request.plot_format == "png" ? draw(plot, PlotFormat::png) : pictures[i])
        .commit();
  }
  frontend.note(fmt::format("Plots: {}", folder.string()));
}

}  // namespace groutflow
