#pragma once

#include <string>

#include "io/yaml/key.hpp"

namespace groutflow {

/// A Markdown table of keys and of those under them, but for the `elsewhere` ones. `plain` says
/// what a key holds that declares no kind.
std::string key_table(std::span<const Key* const> keys, const std::string& prefix,
                      std::string_view plain, std::span<const Key* const> elsewhere = {});

}  // namespace groutflow
