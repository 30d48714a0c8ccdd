#include "cli/outputs.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/results/hdf5_reader.hpp"

namespace groutflow::cli {

std::vector<std::string> input_files(const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.records;
  inputs.push_back(arguments.input);
  return inputs;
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

void write_report(const Report& report, const std::filesystem::path& path,
                  const Arguments& arguments) {
  Frontend frontend;
  if (!arguments.json)
    frontend.note = [](std::string_view line) { print(fmt::format("{}\n", line)); };
  groutflow::write_report(report, {path, arguments.plots, input_files(arguments)}, frontend);
}

}  // namespace groutflow::cli
