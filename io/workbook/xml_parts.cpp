#include "io/workbook/xml_parts.hpp"

#include <fmt/format.h>

#include <optional>

#include "io/errors.hpp"
#include "io/text/strings.hpp"

namespace groutflow::xlsx {
namespace {

constexpr std::size_t none = std::string_view::npos;

void append(std::string& xml, std::string_view piece, const Archive& archive) {
  if (xml.size() + piece.size() > largest_xml_piece) {
    archive.refuse(fmt::format("a row or a part of the workbook is larger than the limit of {} MiB",
                               largest_xml_piece >> 20U),
                   "Save the sheet as CSV.");
  }
  xml += piece;
}

void check(const pugi::xml_parse_result& parsed, const Archive& archive, const std::string& entry) {
  if (!parsed)
    archive.refuse_damaged(
        fmt::format("{}: {}", printable(entry), lower_case(parsed.description())));
}

struct StartTag {
  std::size_t offset = 0;
  std::string end_tag;  ///< that goes with it, with the same prefix
};

std::optional<StartTag> first_start_tag(std::string_view xml, std::string_view name) {
  for (std::size_t at = xml.find('<'); at != none; at = xml.find('<', at + 1)) {
    const std::string_view start = xml.substr(at + 1, 64);
    const std::size_t length = start.find_first_of(" \t\r\n/>");
    const std::string_view tag = start.substr(0, length);
    if (length != none && tag.substr(tag.find(':') + 1) == name)
      return StartTag{at, fmt::format("</{}>", tag)};
  }
  return std::nullopt;
}

}  // namespace

std::string_view local_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

pugi::xml_node child(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([name](const pugi::xml_node& one) { return local_name(one) == name; });
}

pugi::xml_document read_part(const Archive& archive, const std::string& entry) {
  std::string xml;
  archive.read(entry, [&](std::string_view piece) {
    append(xml, piece, archive);
    return true;
  });
  pugi::xml_document document;
  check(document.load_buffer(xml.data(), xml.size()), archive, entry);
  return document;
}

void for_each_element(const Archive& archive, const std::string& entry, std::string_view name,
                      const std::function<bool(const pugi::xml_node&)>& use) {
  constexpr std::size_t longest_tag = 80;  // so much of a tag may lie in the piece before
  constexpr unsigned options =
      pugi::parse_default | pugi::parse_fragment | pugi::parse_ws_pcdata_single;
  std::string xml;
  std::optional<StartTag> first;
  bool wanted = true;
  archive.read(entry, [&](std::string_view piece) {
    std::size_t searched = xml.size() - std::min(xml.size(), longest_tag);
    append(xml, piece, archive);
    if (!first) {
      first = first_start_tag(xml, name);
      xml.erase(0, first ? first->offset : xml.size() - std::min(xml.size(), longest_tag));
      if (!first) return true;
      searched = 0;
    }
    const std::size_t last = std::string_view(xml).substr(searched).rfind(first->end_tag);
    if (last == none) return true;
    const std::size_t length = searched + last + first->end_tag.size();
    pugi::xml_document batch;
    check(batch.load_buffer(xml.data(), length, options, pugi::encoding_utf8), archive, entry);
    for (const pugi::xml_node& element : batch.children())
      wanted = wanted && (local_name(element) != name || use(element));
    xml.erase(0, length);
    return wanted;
  });
  const bool closed = xml.find("worksheet>") != none || xml.find("sst>") != none;
  if (wanted && first && !closed)
    archive.refuse_damaged(fmt::format("{} is cut short", printable(entry)));
}

}  // namespace groutflow::xlsx
