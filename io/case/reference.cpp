#include "io/yaml/reference.hpp"

#include <fmt/format.h>

#include "io/case/case_file.hpp"
#include "io/case/sections.hpp"

namespace groutflow {

std::string case_reference() {
  constexpr std::string_view inherited = "as its parent";
  std::string text =
      "# Case keys\n\n"
      "This page is the output of `groutflow keys`. [Case files](case-files.md) explains units,\n"
      "overrides and errors.\n";
  for (const Key* section : case_file::case_key.keys) {
    text += fmt::format("\n## {}\n\n{}\n", section->name, section->description);
    if (section->keys.empty()) continue;
    text += '\n';
    text += key_table(section->keys, std::string(section->name) + ".",
                      section == &case_file::record_key ? "text" : inherited, case_file::law_keys);
  }
  return text +
         "\n## Time laws\n\nThese keys stand under `grout.viscosity`, `grout.consistency` or "
         "`grout.yield_stress`.\n\n" +
         key_table(case_file::law_keys, "", inherited);
}

}  // namespace groutflow
