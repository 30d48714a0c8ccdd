#pragma once

#include <span>
#include <string_view>

#include "io/text/quantity.hpp"

// Declarations of keys. Reading, checking, error messages and the reference page all use them.
namespace groutflow {

/// Bounds as a user would write them, both included.
struct Range {
  std::string_view low;
  std::string_view high;
  bool or_zero = false;  ///< zero is allowed too
};

/// How a key's value is written, where its kind, choices and keys do not say all. The reference and
/// the schema use it.
enum class Form {
  single,     ///< one value, or keys; text, if the key declares nothing else
  file,       ///< the name of a file
  inherited,  ///< of the kind and range of the key above
  list,       ///< of such values; a single one counts as a list of one
  pair,       ///< [first, second]
  value_or_pair,
  points,    ///< a list of pairs, or a single value if the key has a kind of its own
  case_keys  ///< paths of case keys, each with its values
};

struct Key {
  std::string_view name;
  const Kind* kind =
      nullptr;  ///< of its numbers; none for words, and for keys that take their parent's
  Range range{};
  std::string_view choices{};   ///< words, with "|" between them
  std::string_view fallback{};  ///< the default, as a user would write it
  std::string_view applies{};   ///< when the key is read, if not always
  std::string_view description;
  std::span<const Key* const> keys{};  ///< those that may stand under it
  std::string_view mistaken{};  ///< what people write in its place, with "|" between the words
  Form form = Form::single;
  const Key* same_as = nullptr;  ///< a section whose keys this one takes
  bool required = false;         ///< whatever the other keys are
  bool overrides = false;  ///< its keys replace values given elsewhere, and so have no defaults
};

}  // namespace groutflow
