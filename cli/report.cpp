#include "postproc/report/report.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "io/results/pending_file.hpp"
#include "io/text/strings.hpp"

namespace groutflow::cli {

namespace fs = std::filesystem;

void write_report(const Report& report, const fs::path& path, const Arguments& arguments) {
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".html" && extension != ".htm")
    throw InputError(fmt::format("\"{}\" cannot name a report\n  Give a name that ends in .html.",
                                 printable(path.string(), 4096)));
  check_output(path, arguments);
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
  if (!arguments.json) print(fmt::format("Report: {}\n", path.string()));
  if (arguments.plots.empty()) return;

  const fs::path folder = fs::path(path).replace_extension() += "-plots";
  std::error_code reported_on_writing;
  fs::create_directory(folder, reported_on_writing);
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    const Plot& plot = report.plots[i];
    PendingFile(folder / fmt::format("{}.{}", plot.name, arguments.plots),
                arguments.plots == "png" ? draw(plot, PlotFormat::png) : pictures[i])
        .commit();
  }
  if (!arguments.json) print(fmt::format("Plots: {}\n", folder.string()));
}

int report(const Arguments& arguments) {
  fs::path path = arguments.output;
  std::error_code ignored;
  if (path.empty()) {
    const fs::path input = arguments.input;
    path = fs::is_directory(input, ignored) ? input / "report.html"
                                            : fs::path(input).replace_extension(".html");
  }
  write_report(report_on(arguments.input), path, arguments);
  return done;
}

}  // namespace groutflow::cli
