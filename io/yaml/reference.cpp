#include "io/yaml/reference.hpp"

#include <fmt/format.h>

#include "io/text/strings.hpp"
#include "io/yaml/field.hpp"

namespace groutflow {
namespace {

std::string single_value(const Key& key) {
  if (key.kind != nullptr && key.kind->units.empty()) return std::string(key.kind->name);
  if (key.kind != nullptr) return fmt::format("{} ({})", key.kind->name, key.kind->units);
  if (!key.keys.empty() || key.same_as != nullptr) return "keys";
  return key.choices.empty() ? "text" : listed(split(key.choices, '|'));
}

std::string rows(std::span<const Key* const> keys, const Key& parent, const std::string& prefix,
                 std::span<const Key* const> elsewhere) {
  std::string text;
  for (const Key* declared : keys) {
    const Key key = inheriting(*declared, parent);
    const std::string path = prefix + std::string(key.name);
    text +=
        fmt::format("| `{}` | {} | {} | {} | {}{} |\n", path, describe_value(key),
                    key.range.low.empty() ? "" : describe(key.range), key.fallback, key.description,
                    key.applies.empty() ? "" : fmt::format(" Applies only {}.", key.applies));
    if (key.keys.data() != elsewhere.data()) text += rows(key.keys, key, path + ".", elsewhere);
  }
  return text;
}

}  // namespace

Key inheriting(Key key, const Key& parent) {
  if (key.kind == nullptr && (key.form == Form::inherited || key.form == Form::points)) {
    key.kind = parent.kind;
    key.range = parent.range;
  }
  if (parent.overrides) key.fallback = "";
  return key;
}

std::string describe_value(const Key& key) {
  std::string one = single_value(key);
  switch (key.form) {
    case Form::file:
      return "file name";
    case Form::list:
      return key.keys.empty() ? "list: " + one : "list of entries";
    case Form::pair:
      return "pair: " + one;
    case Form::value_or_pair:
      return one + ", or a pair";
    case Form::points:
      return one + ", in pairs";
    case Form::case_keys:
      return "case keys";
    case Form::single:
    case Form::inherited:
      break;
  }
  return one;
}

std::string key_table(std::span<const Key* const> keys, const std::string& prefix,
                      std::string_view inherited, std::span<const Key* const> elsewhere) {
  const Kind kind{inherited, {}, ""};
  return "| Key | Value | Range | Default | Meaning |\n|---|---|---|---|---|\n" +
         rows(keys, {.name = "", .kind = &kind, .description = ""}, prefix, elsewhere);
}

}  // namespace groutflow
