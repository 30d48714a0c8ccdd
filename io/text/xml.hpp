#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/errors.hpp"

// An XML document as plain values that remember where they stood. Entities that a document
// declares, and the files that it refers to, are not read.
namespace groutflow {

inline constexpr std::size_t deepest_xml = 100;  ///< levels
inline constexpr std::size_t most_xml_elements = 2'000'000;

struct XmlNode {
  std::string name;  ///< with no namespace prefix
  std::vector<std::pair<std::string, std::string>> attributes;
  std::string text;  ///< trimmed
  std::vector<XmlNode> children;
  Location where;

  /// Empty if it has none.
  [[nodiscard]] std::string_view attribute(std::string_view key) const;
  [[nodiscard]] const XmlNode* child(std::string_view element) const;
  /// The elements of that name at any depth, but none inside another.
  [[nodiscard]] std::vector<const XmlNode*> all(std::string_view element) const;
  [[nodiscard]] const XmlNode* first(std::string_view element) const;
};

bool is_xml(std::string_view text);

/// The root element. Throws InputError.
XmlNode parse_xml(const std::shared_ptr<const Source>& source);

}  // namespace groutflow
