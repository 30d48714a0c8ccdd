#pragma once

#include <string>

#include "io/yaml/key.hpp"

namespace groutflow {

/// Returns a Markdown table of the keys and their nested keys. The nested list `elsewhere` is left
/// out, because it has its own table. `plain` describes the value of a key that declares no kind.
std::string key_table(std::span<const Key* const> keys, const std::string& prefix,
                      std::string_view plain, std::span<const Key* const> elsewhere = {});

}  // namespace groutflow
