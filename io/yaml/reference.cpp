#include "io/yaml/reference.hpp"

#include <fmt/format.h>

#include "io/text/strings.hpp"
#include "io/yaml/field.hpp"

namespace groutflow {
namespace {

std::string row(const Key& key, const std::string& path, std::string_view plain) {
  std::string value(key.keys.empty() ? plain : "keys");
  if (!key.choices.empty()) value = listed(split(key.choices, '|'));
  if (key.kind != nullptr) {
    value = key.kind->name;
    if (!key.kind->units.empty()) value += fmt::format(" ({})", key.kind->units);
  }
  return fmt::format("| `{}` | {} | {} | {} | {}{} |\n", path, value,
                     key.kind != nullptr ? describe(key.range) : "", key.fallback, key.description,
                     key.applies.empty() ? "" : fmt::format(" Applies only {}.", key.applies));
}

std::string rows(std::span<const Key* const> keys, const std::string& prefix,
                 std::string_view plain, std::span<const Key* const> elsewhere) {
  std::string text;
  for (const Key* key : keys) {
    const std::string path = prefix + std::string(key->name);
    text += row(*key, path, plain);
    if (key->keys.data() != elsewhere.data()) text += rows(key->keys, path + ".", plain, elsewhere);
  }
  return text;
}

}  // namespace

std::string key_table(std::span<const Key* const> keys, const std::string& prefix,
                      std::string_view plain, std::span<const Key* const> elsewhere) {
  return "| Key | Value | Range | Default | Meaning |\n|---|---|---|---|---|\n" +
         rows(keys, prefix, plain, elsewhere);
}

}  // namespace groutflow
