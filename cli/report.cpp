#include "postproc/report/report.hpp"

#include "cli/outputs.hpp"

namespace groutflow::cli {

namespace fs = std::filesystem;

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
