#pragma once

#include <string>

#include "io/yaml/key.hpp"

namespace groutflow {

/// Returns a Markdown table of the keys and their nested keys. The nested list `elsewhere` is left
/// out, because it has its own table. `inherited` describes the value of a key of this table's top
/// level that takes its kind from the key above it.
std::string key_table(std::span<const Key* const> keys, const std::string& prefix = "",
                      std::string_view inherited = "", std::span<const Key* const> elsewhere = {});

/// Says what a key takes, as in "list of: length (m, mm, um, ft)".
std::string describe_value(const Key& key);

/// The key with the kind and range of its `parent`, if it has none of its own and takes those.
/// It loses its default if the parent's keys are overrides.
Key inheriting(Key key, const Key& parent);

}  // namespace groutflow
