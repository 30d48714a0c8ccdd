#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/errors.hpp"

// The one place where users' bytes become text.
namespace groutflow {

/// The bytes of a file. Throws InputError if it cannot be read or holds more than `limit` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

struct DecodedText {
  std::string text;                    ///< UTF-8 with no byte-order mark, and "\n" between lines
  std::optional<std::string> guessed;  ///< the code page, if the bytes did not settle it
};

/// Reads UTF-8, UTF-16, UTF-32 and legacy code pages. Throws InputError for what is not text.
DecodedText decode(std::string_view bytes, std::string_view name);

}  // namespace groutflow
