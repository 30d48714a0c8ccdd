#include <fmt/core.h>

#include "io/case/case_file.hpp"
#include "io/case/sections.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::string_view table_head =
    "| Key | Value | Range | Default | Meaning |\n|---|---|---|---|---|\n";

std::string row(const Key& key, const std::string& path, std::string_view inherited) {
  std::string value(key.keys.empty() ? inherited : "list");
  if (!key.choices.empty()) value = listed(split(key.choices, '|'));
  if (key.kind != nullptr) {
    value = key.kind->name;
    if (!key.kind->units.empty()) value += fmt::format(" ({})", key.kind->units);
  }
  return fmt::format("| `{}` | {} | {} | {} | {}{} |\n", path, value,
                     key.kind != nullptr ? describe(key.range) : "", key.fallback, key.description,
                     key.applies.empty() ? "" : fmt::format(" Applies only {}.", key.applies));
}

/// The rows of the keys under `parent`, and of those under them. Time laws have their own table.
std::string rows(const Key& parent, const std::string& prefix) {
  std::string text;
  for (const Key* key : parent.keys) {
    const std::string path = prefix + std::string(key->name);
    text += row(*key, path, "as its parent");
    if (key->keys.data() == case_file::law_keys.data()) continue;
    text += rows(*key, path + (key->kind == nullptr ? "[]." : "."));
  }
  return text;
}

}  // namespace

std::string case_reference() {
  std::string text =
      "# Case keys\n\n"
      "This page is the output of `groutflow keys`. [Case files](case-files.md) explains units,\n"
      "overrides and errors.\n";
  for (const Key* section : case_file::case_key.keys) {
    text += fmt::format("\n## {}\n\n{}\n", section->name, section->description);
    if (section->keys.empty()) continue;
    text += fmt::format("\n{}{}", table_head, rows(*section, std::string(section->name) + "."));
  }
  text += fmt::format(
      "\n## Time laws\n\nThese keys stand under `grout.viscosity`, `grout.consistency` or "
      "`grout.yield_stress`.\n\n{}",
      table_head);
  for (const Key* key : case_file::law_keys)
    text += row(*key, std::string(key->name), "as its parent");
  return text;
}

}  // namespace groutflow
