#pragma once

#include <list>
#include <memory>
#include <string>
#include <string_view>

#include "io/errors.hpp"

// A YAML document as plain values that remember where they stood.
namespace groutflow {

inline constexpr std::size_t largest_yaml_file = 1U << 20U;  ///< bytes
inline constexpr std::size_t deepest_yaml = 16;              ///< levels
inline constexpr std::size_t most_yaml_values = 200'000;     ///< with aliases written out

struct YamlNode {
  enum class Type { empty, scalar, list, map };

  Type type = Type::empty;
  std::string key;  ///< under which it stands in a map
  std::string text;
  std::list<YamlNode> children;
  Location where;
  Location key_where;

  [[nodiscard]] const YamlNode* find(std::string_view name) const;
  YamlNode* find(std::string_view name);
};

/// The spelling under which keys are compared: lower case, with "_" for spaces and hyphens.
std::string canonical_key(std::string_view key);

/// Parses one document. Throws InputError for bad syntax and for all that yaml-cpp would pass over
/// in silence: repeated keys, a second document, merges, alias cycles and unclosed quotes.
YamlNode parse_yaml(const std::shared_ptr<const Source>& source);

/// Throws InputError for a number such as 1.500 in a document that has decimal commas.
void refuse_mixed_marks(const YamlNode& root);

std::string emit_yaml(const YamlNode& root);
/// On one line.
std::string emit_inline(const YamlNode& node);

/// Applies "key.path=value". The value is YAML; `null` removes the key. Lists count from 0, and
/// an entry with a `name` also answers to that.
/// Errors in it point to `origin`, if it has one.
void apply_override(YamlNode& root, std::string_view assignment, const Location& origin = {});

/// The override that sets a key to a text, whatever signs it holds.
std::string text_assignment(std::string_view key, std::string_view text);

/// A path in one spelling: "A.b[0]" is "a.b.0".
std::string dotted(std::string_view path);

const YamlNode* find_path(const YamlNode& root, std::string_view path);

/// Where a dotted path stands, or else the nearest key above it.
Location locate(const YamlNode& root, std::string_view path);

}  // namespace groutflow
