#include "cli/outputs.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/results/hdf5_reader.hpp"

namespace groutflow::cli {

void check_output(const std::filesystem::path& path, const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.records;
  inputs.push_back(arguments.input);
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

void keep_fit(const std::filesystem::path& path) {
  try {
    if (!std::filesystem::is_regular_file(path) || Hdf5Reader(path).text_attribute("kind") != "fit")
      return;
  } catch (const std::exception&) {
    return;  // the file is not a readable result
  }
  const auto kept = std::filesystem::path(path).replace_extension(".kept.h5");
  std::error_code error;
  copy_file(path, kept, std::filesystem::copy_options::overwrite_existing, error);
  if (error) {
    throw InputError(fmt::format("cannot keep the fit in {}: {}\n  Name another file with -o.",
                                 printable(path.string(), 4096), error.message()));
  }
  print_note(fmt::format("The run will replace {}. The fit's result is kept as {}.", path.string(),
                         kept.string()));
}

void refuse_unfinished(const Arguments& arguments, const CaseFile& file, const RunResult& result,
                       const std::string& saved) {
  const std::string kept =
      saved.empty() ? "" : fmt::format("\n  What was computed is in {}.", saved);
  if (result.stop_reason == StopReason::failed) {
    throw std::runtime_error(
        fmt::format("{}: the solve failed {}{}", arguments.input, result.remark, kept));
  }
  if (result.stop_reason == StopReason::endless) {
    throw InputError(locate(file.resolved, "stop"), "stop",
                     "this case never stops: " + result.remark,
                     "Add a stop that it will meet, such as stop.time." + kept);
  }
}

}  // namespace groutflow::cli
