#include "workflows/design/design.hpp"

#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "io/results/pending_file.hpp"

namespace groutflow::cli {

int design(const Arguments& arguments) {
  // Record every file that the site file refers to, so that no output can overwrite one.
  Arguments with_inputs = arguments;
  const FileReader read = [&with_inputs](const std::filesystem::path& path, std::size_t limit) {
    with_inputs.records.push_back(path.string());
    return read_bytes(path, limit);
  };
  const Design answers = groutflow::design(load_site(arguments.input, arguments.overrides, read));
  check_output(arguments.table, input_files(with_inputs));
  if (!arguments.table.empty()) PendingFile(arguments.table, design_table(answers)).commit();
  print(arguments.json ? json_design(answers)
                       : plain_text(answers.site.title, findings_of(answers)));
  print_warnings(answers.warnings);
  if (!arguments.output.empty())
    write_report(design_report(answers), arguments.output, with_inputs);
  return done;
}

}  // namespace groutflow::cli
