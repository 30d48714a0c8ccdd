#include "io/map/text_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <sstream>

#include "io/map/formats.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/table/table_source.hpp"
#include "io/text/decode.hpp"
#include "io/text/file_formats.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow::maps {
namespace {

/// A map that needs decoding (UTF-16, UTF-32 or bare CR line ends) is read whole, up to this size.
constexpr std::size_t largest_wide_text = 256U << 20U;  // bytes
constexpr std::size_t longest_line = std::size_t{64} * widest_plane;

bool is_spreadsheet_error(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(",; "));
  return cell == "#N/A" || cell.ends_with('!') || cell.ends_with('?');
}

/// A sheet with semicolons between its cells, and without the empty columns to the left of its
/// table.
std::string sheet_text(const MapFile& file) {
  const std::string bytes = read_bytes(file.path, largest_wide_text);
  const auto suits = [](const std::shared_ptr<const Source>& start) {
    const auto has_numbers = [](std::string_view line) {
      return std::ranges::count_if(split(line, '\t'), is_value) >= 3;
    };
    return std::ranges::count_if(split(start->text, '\n'), has_numbers) >= 8 ? 1 : 0;
  };
  std::vector<std::string> unused;
  const auto sheet = table_source(
      bytes, file.path.string(), {file.sheet, "plane.map.sheet (--sheet in check)", suits}, unused);
  const std::vector<std::string_view> lines = split(sheet->text, '\n');
  std::size_t margin = widest_plane;
  std::ptrdiff_t width = 0;
  for (const std::string_view line : lines) {
    if (std::ranges::none_of(split(line, '\t'), is_value)) continue;
    margin = std::min(margin, line.find_first_not_of('\t'));
    width = std::max(width, std::ranges::count(line, '\t'));
  }
  std::string text;
  for (const std::string_view line : lines) {
    text += line.substr(std::min({margin, line.find_first_not_of('\t'), line.size()}));
    // A sheet does not store the empty cells at the end of a row.
    for (auto tabs = std::ranges::count(line, '\t'); tabs < width && is_value(trimmed(line));
         ++tabs)
      text += "\tNaN";
    text += '\n';
    if (text.size() > largest_wide_text)
      refuse(file, 0, "the sheet is too large", "Save the map as .npy.");
  }
  std::ranges::replace(text, '\t', ';');
  return text;
}

std::unique_ptr<std::istream> open_text(const MapFile& file) {
  std::ifstream peek(file.path, std::ios::binary);
  std::string start(1U << 20U, '\0');
  peek.read(start.data(), std::ssize(start));
  start.resize(static_cast<std::size_t>(peek.gcount()));
  if (is_zip(start)) return std::make_unique<std::istringstream>(sheet_text(file));
  const bool plain =
      start.find('\0') == std::string::npos &&
      (start.find('\n') != std::string::npos || start.find('\r') == std::string::npos);
  if (!plain)
    return std::make_unique<std::istringstream>(
        decode(read_bytes(file.path, largest_wide_text), file.path.string()).text);
  auto stream = std::make_unique<std::ifstream>(file.path, std::ios::binary);
  if (start.starts_with("\xEF\xBB\xBF")) stream->ignore(3);
  return stream;
}

}  // namespace

void for_lines(const MapFile& file, const std::function<bool(std::string_view, std::size_t)>& use) {
  const std::unique_ptr<std::istream> text = open_text(file);
  std::string buffer(longest_line, '\0');
  for (std::size_t number = 1; text->getline(buffer.data(), std::ssize(buffer)) || !text->eof();
       ++number) {
    if (text->fail())
      refuse(file, number, "this line is too long",
             fmt::format("A map may have {} cells each way.", widest_plane));
    const std::string_view line = trimmed(buffer.c_str());
    // A spreadsheet's error, such as #DIV/0!, is no comment.
    const bool comment = line.starts_with('#') && !is_spreadsheet_error(line);
    if (line.empty() || comment) continue;
    if (!use(line, number)) return;
  }
}

std::vector<std::string> cells_of(std::string line) {
  line = plain_signs(line);
  std::erase(line, '"');
  // A comma is a decimal mark if semicolons, tabs, spaces or ", " separate the values.
  replace_all(line, ", ", ";");
  const bool listed = line.find(';') != std::string::npos;
  const char separator = listed ? ';' : (trimmed(line).find(' ') != std::string::npos ? ' ' : ',');
  if (separator != ',') std::ranges::replace(line, ',', '.');
  while (!line.empty() && (line.back() == separator || line.back() == ' ')) line.pop_back();
  std::vector<std::string> cells;
  for (const std::string_view cell : split(line, separator)) {
    if (!trimmed(cell).empty() || (separator != ' ' && !line.empty()))
      cells.emplace_back(trimmed(cell));
  }
  return cells;
}

std::optional<double> number_in(std::string_view cell) {
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error == std::errc() && end == cell.data() + cell.size() && !std::isnan(value)) return value;
  return is_missing(cell) ? std::optional(0.0) : std::nullopt;
}

double required_number(const MapFile& file, std::size_t line, std::string_view cell) {
  const std::optional<double> value = number_in(cell);
  if (!value)
    refuse(file, line, fmt::format("\"{}\" is not a number", printable(cell)),
           "Write a grid of plain numbers, with 0 or NaN at contacts.");
  return *value;
}

}  // namespace groutflow::maps
