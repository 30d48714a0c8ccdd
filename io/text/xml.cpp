#include "io/text/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "io/text/strings.hpp"

namespace groutflow {
namespace {

std::string local_name(std::string_view name) {
  return std::string(name.substr(name.find(':') + 1));
}

XmlNode copied(const pugi::xml_node& element, const std::shared_ptr<const Source>& source,
               std::size_t depth, std::size_t& count) {
  const Location where{
      source, static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug(), 0))};
  if (depth > deepest_xml || ++count > most_xml_elements) {
    throw InputError(where, "",
                     fmt::format("the document passes the limit of {} levels or {} elements",
                                 deepest_xml, most_xml_elements),
                     "Export one hole at a time.");
  }
  XmlNode node{local_name(element.name()), {}, {}, {}, where};
  for (const pugi::xml_attribute& one : element.attributes())
    node.attributes.emplace_back(local_name(one.name()), one.value());
  for (const pugi::xml_node& part : element.children()) {
    if (part.type() == pugi::node_element) {
      node.children.push_back(copied(part, source, depth + 1, count));
    } else {
      node.text.append(node.text.empty() ? "" : "\n").append(trimmed(part.value()));
    }
  }
  return node;
}

void collect(const XmlNode& node, std::string_view element, std::vector<const XmlNode*>& found) {
  for (const XmlNode& one : node.children) {
    if (one.name == element) {
      found.push_back(&one);
    } else {
      collect(one, element, found);
    }
  }
}

}  // namespace

std::string_view XmlNode::attribute(std::string_view key) const {
  const auto found = std::find_if(attributes.begin(), attributes.end(),
                                  [key](const auto& one) { return one.first == key; });
  return found == attributes.end() ? std::string_view() : found->second;
}

const XmlNode* XmlNode::child(std::string_view element) const {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [element](const XmlNode& one) { return one.name == element; });
  return found == children.end() ? nullptr : &*found;
}

std::vector<const XmlNode*> XmlNode::all(std::string_view element) const {
  std::vector<const XmlNode*> found;
  collect(*this, element, found);
  return found;
}

const XmlNode* XmlNode::first(std::string_view element) const {
  const std::vector<const XmlNode*> found = all(element);
  return found.empty() ? nullptr : found.front();
}

bool is_xml(std::string_view text) {
  const std::string_view start = trimmed(text).substr(0, 4096);
  return start.starts_with("<?xml") || start.starts_with("<!--") ||
         (start.starts_with('<') && start.find("Diggs") != std::string_view::npos);
}

XmlNode parse_xml(const std::shared_ptr<const Source>& source) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      source->text.data(), source->text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    throw InputError({source, static_cast<std::size_t>(parsed.offset)}, "",
                     fmt::format("this is not valid XML: {}", lower_case(parsed.description())),
                     "Export the file again: it may have been cut short or edited.");
  }
  std::size_t count = 0;
  return copied(document.document_element(), source, 1, count);
}

}  // namespace groutflow
