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
};

}  // namespace groutflow
