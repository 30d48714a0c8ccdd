#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace groutflow {

/// A text that the user wrote: a file, or an argument on the command line.
struct Source {
  std::string name;
  std::string text;  ///< UTF-8, with "\n" between lines
  bool is_file = true;
};

struct Location {
  std::shared_ptr<const Source> source;
  std::size_t offset = 0;  ///< in bytes

  [[nodiscard]] std::size_t line() const;
};

/// Something that the user gave is wrong. The program exits with status 2.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;

  /// Names the file, line and key, shows the line with a caret, and gives the remedy.
  InputError(const Location& where, std::string_view key, std::string_view problem,
             std::string_view remedy);
};

/// A value cannot be read. A caller that knows its file and line turns this into an InputError.
struct ValueError : std::runtime_error {
  ValueError(const std::string& problem, std::string remedy_text)
      : std::runtime_error(problem), remedy(std::move(remedy_text)) {}

  std::string remedy;
};

/// A result could not be written.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The user's text, safe for a terminal and cut to about `limit` bytes.
std::string printable(std::string_view text, std::size_t limit = 80);

}  // namespace groutflow
