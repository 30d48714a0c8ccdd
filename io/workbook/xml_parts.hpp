#pragma once

#include <pugixml.hpp>

#include "io/workbook/archive.hpp"

// The XML parts of a workbook. Names are compared without their namespace prefixes.
namespace groutflow::xlsx {

/// The most XML that is held at once: a whole part, or one row or string of a long one.
inline constexpr std::size_t largest_xml_piece = 32U << 20U;  // bytes

std::string_view local_name(const pugi::xml_node& node);
pugi::xml_node child(const pugi::xml_node& parent, std::string_view name);

/// Parses a short part whole.
pugi::xml_document read_part(const Archive& archive, const std::string& entry);

/// Calls `use` with each element of that name in a long part, until it returns false. The elements
/// must be siblings. They are parsed a batch at a time, so memory does not grow with their number.
void for_each_element(const Archive& archive, const std::string& entry, std::string_view name,
                      const std::function<bool(const pugi::xml_node&)>& use);

}  // namespace groutflow::xlsx
