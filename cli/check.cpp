#include "workflows/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/case/case_file.hpp"
#include "io/text/display.hpp"
#include "postproc/planned_limits.hpp"
#include "postproc/warnings.hpp"

namespace groutflow::cli {
namespace {

void check_case(const Arguments& arguments, const FileReader& read) {
  if (arguments.json) throw InputError("--json: a case is printed as YAML\n  Leave the flag out.");
  std::vector<std::string> overrides = arguments.overrides;
  for (std::string& one : record_overrides(arguments.file_options))
    overrides.push_back(std::move(one));
  const CaseFile file =
      parse_case(read(arguments.input, largest_yaml_file), arguments.input, overrides, read);
  print_warnings(file.warnings);
  const Case& c = file.definition;
  print_warnings(warnings_before_run(c));
  print(emit_yaml(file.resolved));
  for (const Derived& one : c.derived) print(fmt::format("# {}: {}\n", one.key, one.account));
  if (const std::optional<double> spread = planned_spread(c);
      spread && limits_of(c, spread)[Hazard::uplift]) {
    print(fmt::format(
        "# The uplift limits were checked for a spread of {}. A shorter one allows less GIN.\n",
        display::metres(*spread)));
  }
}

}  // namespace

int check(const Arguments& arguments) {
  // A pipe can be read only once.
  std::map<std::filesystem::path, std::string> piped;
  const FileReader read = [&piped](const std::filesystem::path& path, std::size_t limit) {
    std::error_code ignored;
    if (is_regular_file(path, ignored)) return read_bytes(path, limit);
    if (!piped.contains(path)) piped.emplace(path, read_bytes(path, limit));
    return piped.at(path);
  };
  FileToCheck file{arguments.input, arguments.file_options, arguments.overrides};
  if (const auto* kind = std::ranges::find(file_kind_names, arguments.kind);
      kind != file_kind_names.end())
    file.kind = static_cast<FileKind>(kind - file_kind_names.begin());
  if (const std::optional<FileCheck> checked = check_measurements(file, read)) {
    print(arguments.json ? checked->json : plain_text("", checked->findings));
    print_warnings(checked->warnings);
  } else {
    check_case(arguments, read);
  }
  return done;
}

}  // namespace groutflow::cli
