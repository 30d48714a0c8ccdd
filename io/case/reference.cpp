#include "io/yaml/reference.hpp"

#include <fmt/format.h>

#include "io/case/case_file.hpp"
#include "io/case/sections.hpp"

namespace groutflow {

std::string case_reference() {
  std::string text =
      "# Case keys\n\n"
      "Every key of a case, study, observation or site file, as `groutflow keys` lists them.\n"
      "[Case files](../guides/case-files.md) explains units, overrides and errors.\n";
  for (const Key* section : case_file::case_key.keys) {
    text += fmt::format("\n## {}\n\n{}\n", section->name, section->description);
    if (section->keys.empty()) continue;
    text += '\n';
    text += key_table(section->keys, std::string(section->name) + ".", "", case_file::law_keys);
  }
  return text +
         "\n## Time laws\n\nTo make `grout.viscosity`, `grout.consistency` or `grout.yield_stress` "
         "change with "
         "time,\ngive it these keys in place of a value.\n\n" +
         key_table(case_file::law_keys, "", "the property's own unit");
}

}  // namespace groutflow
