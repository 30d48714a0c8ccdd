#include "io/workbook/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "io/errors.hpp"
#include "io/text/file_formats.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"
#include "io/workbook/xml_parts.hpp"

namespace groutflow {
namespace {

using namespace xlsx;

constexpr std::size_t longest_cell = 1000;  // bytes; the rest of a remark is left out
constexpr std::size_t last_column = 16384;  // XFD
constexpr std::size_t last_row = 20'000'000;

struct Relationship {
  std::string type;  ///< the last word of its URI
  std::string entry;
};

/// The parts that a part refers to, by their identifiers. An empty path is the package itself.
std::map<std::string, Relationship> relationships(const Archive& archive,
                                                  const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const pugi::xml_document list =
      read_part(archive, (folder / "_rels" / (part.filename().string() + ".rels")).string());
  std::map<std::string, Relationship> found;
  for (const pugi::xml_node& one : list.document_element().children()) {
    const std::string_view type = one.attribute("Type").value();
    found[one.attribute("Id").value()] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (folder / one.attribute("Target").value()).lexically_normal().relative_path().string()};
  }
  return found;
}

std::string entry_of_type(const std::map<std::string, Relationship>& parts, std::string_view type) {
  for (const auto& [id, part] : parts) {
    if (part.type == type) return part.entry;
  }
  return "";
}

/// The text of a string, on one line. It may come in runs of different fonts, and its phonetic
/// guide is left out.
std::string string_in(const pugi::xml_node& string) {
  std::string text;
  for (const pugi::xml_node& part : string.children()) {
    if (local_name(part) == "t") text += part.text().get();
    if (local_name(part) == "r") text += child(part, "t").text().get();
  }
  for (const std::string_view escape : {"_x000D_", "_x000A_", "_x0009_"})
    replace_all(text, escape, " ");
  return printable(text, longest_cell);
}

/// The column of a reference such as AB12, from 0. Nothing if the cell has no reference.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

}  // namespace

bool is_workbook(std::string_view bytes) {
  if (!is_zip(bytes)) return false;
  const std::string_view format = binary_format(bytes).value_or("");
  return format.ends_with("(.xlsx)") ||
         (format == "a zip archive" && bytes.find("xl/") != std::string_view::npos);
}

Workbook::Workbook(std::string_view bytes, const std::string& name) : archive_(bytes, name) {
  const std::string main = entry_of_type(relationships(archive_, ""), "officeDocument");
  if (main.empty()) archive_.refuse_damaged("it names no main part");
  const pugi::xml_document document = read_part(archive_, main);
  const pugi::xml_node book = document.document_element();
  from_1904_ = child(book, "workbookPr").attribute("date1904").as_bool();
  const std::map<std::string, Relationship> parts = relationships(archive_, main);
  for (const pugi::xml_node& sheet : child(book, "sheets").children()) {
    const auto is_link = [](const pugi::xml_attribute& one) {
      return std::string_view(one.name()).ends_with(":id");
    };
    const auto part = parts.find(sheet.find_attribute(is_link).value());
    if (part == parts.end() || part->second.type != "worksheet") continue;
    sheets_.push_back({printable(sheet.attribute("name").value()), part->second.entry,
                       lower_case(sheet.attribute("state").value()).ends_with("hidden")});
  }
  if (sheets_.empty() || sheets_.size() > most_sheets)
    archive_.refuse(fmt::format("the workbook has {} worksheets", sheets_.size()),
                    fmt::format("It needs 1 to {}.", most_sheets));
  if (const std::string entry = entry_of_type(parts, "sharedStrings"); archive_.holds(entry))
    read_strings(entry);
  if (const std::string entry = entry_of_type(parts, "styles"); !entry.empty()) read_formats(entry);
}

void Workbook::read_strings(const std::string& entry) {
  for_each_element(archive_, entry, "si", [this](const pugi::xml_node& string) {
    strings_ += string_in(string);
    string_starts_.push_back(strings_.size());
    if (strings_.size() + sizeof(std::size_t) * string_starts_.size() > largest_sheet_text)
      archive_.refuse(
          fmt::format("the workbook holds over {} MiB of text", largest_sheet_text >> 20U),
          "Save the one sheet as CSV.");
    return true;
  });
}

void Workbook::read_formats(const std::string& entry) {
  const pugi::xml_document document = read_part(archive_, entry);
  const pugi::xml_node styles = document.document_element();
  std::map<unsigned, CellFormat> own;
  for (const pugi::xml_node& format : child(styles, "numFmts").children())
    own[format.attribute("numFmtId").as_uint()] =
        format_of_code(format.attribute("formatCode").value());
  for (const pugi::xml_node& style : child(styles, "cellXfs").children()) {
    const unsigned id = style.attribute("numFmtId").as_uint();
    formats_.push_back(own.contains(id) ? own.at(id) : built_in_format(id));
  }
}

std::string Workbook::cell_text(const pugi::xml_node& cell) const {
  const std::string_view type = cell.attribute("t").value();
  if (type == "inlineStr") return string_in(child(cell, "is"));
  const pugi::xml_node stored = child(cell, "v");
  const std::string_view value = trimmed(stored.text().get());
  if (value.empty()) {
    const pugi::xml_node formula = child(cell, "f");
    return formula.empty() || (type == "str" && !stored.empty())
               ? ""
               : fmt::format("={}", printable(formula.text().get()));
  }
  if (type == "s") {
    const std::size_t index = stored.text().as_uint();
    if (index + 1 >= string_starts_.size()) archive_.refuse_damaged("a cell's text is missing");
    return strings_.substr(string_starts_[index],
                           string_starts_[index + 1] - string_starts_[index]);
  }
  if (type == "b") return value == "0" ? "FALSE" : "TRUE";
  double number = 0;
  const bool numeric = (type.empty() || type == "n") &&
                       std::from_chars(value.begin(), value.end(), number).ptr == value.end();
  if (!numeric) return printable(value, longest_cell);
  const std::size_t style = cell.attribute("s").as_uint();
  if (style < formats_.size() && formats_[style] != CellFormat::number) {
    if (std::string stamp = stamp_text(number, formats_[style], from_1904_); !stamp.empty())
      return stamp;
  }
  // A spreadsheet shows 15 digits. A fourth decimal keeps 1.125 from being taken for 1125.
  std::string digits = fmt::format("{:.15g}", number);
  return may_group_thousands(digits) ? digits + '0' : digits;
}

void Workbook::append_row(std::string& text, const pugi::xml_node& row) const {
  std::size_t next = 0;
  std::size_t tabs = 0;
  for (const pugi::xml_node& cell : row.children()) {
    if (local_name(cell) != "c") continue;
    const std::size_t column = column_of(cell.attribute("r").value()).value_or(next);
    if (column < next || column >= last_column) archive_.refuse_damaged("a cell is out of place");
    next = column + 1;
    std::string value = cell_text(cell);
    if (trimmed(value).empty()) continue;
    text.append(column - tabs, '\t');
    tabs = column;
    if (trimmed(value).starts_with('"')) {
      replace_all(value, "\"", "\"\"");
      value = fmt::format("\"{}\"", value);
    }
    text += value;
  }
}

std::string Workbook::text_of(const Sheet& sheet, std::size_t rows) const {
  std::string text;
  std::size_t lines = 0;
  for_each_element(archive_, sheet.entry, "row", [&](const pugi::xml_node& row) {
    const std::size_t number =
        row.attribute("r").empty() ? lines + 1 : row.attribute("r").as_uint();
    if (number <= lines || number > last_row) archive_.refuse_damaged("a row is out of place");
    text.append(number - lines - 1, '\n');
    lines = number;
    const std::size_t before = text.size();
    append_row(text, row);
    if (text.size() > before) --rows;
    text += '\n';
    if (text.size() > largest_sheet_text)
      archive_.refuse(fmt::format("the sheet \"{}\" is over the limit of {} MiB as text",
                                  sheet.name, largest_sheet_text >> 20U),
                      "Export one stage at a time.");
    return rows > 0;
  });
  return text;
}

}  // namespace groutflow
