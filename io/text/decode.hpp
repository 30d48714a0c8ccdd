#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/errors.hpp"

// The one place where users' bytes become text.
namespace groutflow {

/// The bytes of a file. Throws InputError if it cannot be read or holds more than `limit` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

/// Gives a file's bytes, up to a limit.
using FileReader = std::function<std::string(const std::filesystem::path&, std::size_t)>;

struct DecodedText {
  std::string text;                    ///< UTF-8 with no byte-order mark, and "\n" between lines
  std::optional<std::string> guessed;  ///< the code page, if the bytes did not settle it
};

/// Reads UTF-8, UTF-16, UTF-32 and legacy code pages. Throws InputError for what is not text.
DecodedText decode(std::string_view bytes, std::string_view name);

/// The ASCII signs among a file's first bytes, with "\n" between lines, to tell what kind of text
/// it is in any encoding.
std::string ascii_start(std::string_view bytes);

/// A file's bytes as a Source. Adds a warning if the encoding had to be guessed.
std::shared_ptr<const Source> text_source(std::string_view bytes, const std::string& name,
                                          std::vector<std::string>& warnings);

}  // namespace groutflow
