#pragma once

#include "cli/commands.hpp"

namespace groutflow::cli {

/// Returns the command's name, or nothing if --help or --version was given and has been handled.
/// Throws InputError.
std::optional<std::string> parse_command_line(std::vector<std::string> words, Arguments& arguments);

}  // namespace groutflow::cli
