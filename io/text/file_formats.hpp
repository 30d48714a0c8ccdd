#pragma once

#include <optional>
#include <string_view>

// Names the formats that are not text, by the bytes that their files start with.
namespace groutflow {

bool is_zip(std::string_view bytes);

/// Such as "a PDF document". Nothing if the format is not known.
std::optional<std::string_view> binary_format(std::string_view bytes);

}  // namespace groutflow
