#include "io/case/aperture_map.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <fstream>
#include <sstream>

#include "io/results/hdf5_reader.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/text/decode.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// A map that needs decoding (UTF-16, UTF-32 or bare CR line ends) is read whole, up to this size.
constexpr std::size_t largest_wide_text = 256U << 20U;  // bytes
constexpr std::size_t longest_line = std::size_t{64} * widest_plane;

/// A callback that receives a row's index and values, and returns false to stop the reading.
using UseRow = std::function<bool(int row, const std::vector<double>& values)>;

[[noreturn]] void refuse(const MapFile& file, std::size_t line, std::string_view problem,
                         std::string_view remedy) {
  throw InputError(fmt::format("{}{}: {}\n  {}", printable(file.path.string(), 4096),
                               line > 0 ? fmt::format(":{}", line) : "", problem, remedy));
}

/// Reads a line's numbers into `values`. Returns false at the first cell that is neither a number
/// nor a missing value, and puts that cell into `bad_cell`.
bool numbers_in(std::string line, std::vector<double>& values, std::string& bad_cell) {
  values.clear();
  line = plain_signs(line);
  std::erase(line, '"');
  // A comma is a decimal mark if semicolons, spaces or ", " separate the values.
  replace_all(line, ", ", ";");
  const bool listed = line.find(';') != std::string::npos;
  const char separator = listed ? ';' : (trimmed(line).find(' ') != std::string::npos ? ' ' : ',');
  if (separator != ',') std::replace(line.begin(), line.end(), ',', '.');
  while (!line.empty() && (line.back() == separator || line.back() == ' ')) line.pop_back();
  for (std::string_view cell : split(line, separator)) {
    cell = trimmed(cell);
    if (cell.empty() && (separator == ' ' || line.empty())) continue;
    double value = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (!is_missing(cell) && (error != std::errc() || end != cell.data() + cell.size())) {
      bad_cell = cell;
      return false;
    }
    values.push_back(value);
  }
  return true;
}

/// A title does not start with a number and holds fewer than seven. A row of a map has at least
/// eight, so a row with one corrupt cell is not mistaken for a title.
bool is_title(std::string_view line) {
  int numbers = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (is_digit(line[i]) && (i == 0 || (!is_digit(line[i - 1]) && line[i - 1] != '.'))) ++numbers;
  }
  return !is_value(line) && numbers < 7;
}

bool is_spreadsheet_error(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(",; "));
  return cell == "#N/A" || cell.ends_with('!') || cell.ends_with('?');
}

std::unique_ptr<std::istream> open_text(const MapFile& file, const std::string& start) {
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

void for_text_rows(const MapFile& file, const std::string& start, int first, const UseRow& use) {
  const std::unique_ptr<std::istream> text = open_text(file, start);
  std::string buffer(longest_line, '\0');
  std::vector<double> values;
  std::string bad_cell;
  int row = 0;
  for (std::size_t number = 1; text->getline(buffer.data(), std::ssize(buffer)) || !text->eof();
       ++number) {
    if (text->fail())
      refuse(file, number, "this line is too long",
             fmt::format("A map may have {} cells each way.", widest_plane));
    const std::string_view line = trimmed(buffer.c_str());
    // A spreadsheet's error, such as #DIV/0!, is no comment.
    const bool comment = line.starts_with('#') && !is_spreadsheet_error(line);
    if (line.empty() || comment) continue;
    if (row > 0 && row < first && is_value(line)) {
      ++row;
      continue;
    }
    if (!numbers_in(std::string(line), values, bad_cell)) {
      if (row == 0 && number < most_title_rows && is_title(line)) continue;
      refuse(file, number, fmt::format("\"{}\" is not a number", printable(bad_cell)),
             "Write a grid of plain numbers, with 0 or NaN at contacts.");
    }
    if (!values.empty() && !use(row++, values)) return;
  }
}

void for_hdf5_rows(const MapFile& file, int first, const UseRow& use) {
  const Hdf5Reader reader(file.path);
  std::vector<std::string> grids = reader.names("/");
  if (!file.dataset.empty()) grids.assign(1, file.dataset);
  std::erase_if(grids, [&reader](const std::string& name) {
    return !reader.is_dataset(name) || reader.shape(name).size() != 2;
  });
  if (grids.size() != 1)
    refuse(file, 0, "there is no such dataset of two dimensions, or more than one",
           "Name it with plane.map.dataset.");
  const std::vector<std::size_t> shape = reader.shape(grids.front());
  if (std::max(shape[0], shape[1]) > widest_plane)
    refuse(file, 0, "the map is too large",
           fmt::format("It may have {} cells each way.", widest_plane));
  for (int row = first; row < static_cast<int>(shape[0]); ++row) {
    if (!use(row, reader.block(grids.front(), {0, row, static_cast<int>(shape[1]), 1}))) return;
  }
}

/// Calls `use` for each row in turn. It may skip rows before `first`, but need not.
void for_rows(const MapFile& file, int first, const UseRow& use) {
  std::ifstream stream(file.path, std::ios::binary);
  std::string start(1U << 20U, '\0');
  stream.read(start.data(), std::ssize(start));
  start.resize(static_cast<std::size_t>(stream.gcount()));
  if (start.empty())
    refuse(file, 0, "the map cannot be read, or is empty",
           "Check its path, which counts from the case file's folder.");
  if (is_hdf5_map(file.path)) {
    for_hdf5_rows(file, first, use);
  } else {
    for_text_rows(file, start, first, use);
  }
}

}  // namespace

bool is_hdf5_map(const std::filesystem::path& path) {
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\x89HDF";
}

MapSummary summarise_map(const MapFile& file) {
  MapSummary summary;
  double open = 0;
  for_rows(file, 0, [&](int row, const std::vector<double>& values) {
    if (row == 0) summary.columns = static_cast<int>(values.size());
    if (std::ssize(values) != summary.columns ||
        std::max(row + 1, summary.columns) > widest_plane) {
      refuse(file, 0,
             fmt::format("row {} of the map has {} values, and the first has {}", row + 1,
                         values.size(), summary.columns),
             fmt::format("Every row needs as many, and a map may have {} cells each way. Put any "
                         "title after a #.",
                         widest_plane));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] < 0 || std::isinf(values[i]))
        refuse(file, 0, fmt::format("row {} of the map has an aperture of {}", row + 1, values[i]),
               "Write 0 or NaN where the walls touch.");
      if (!(values[i] > 0)) continue;
      summary.mean += (values[i] - summary.mean) / ++open;
      summary.checksum += values[i] * std::sin(static_cast<double>(i) + 0.618 * row);
    }
    summary.rows = row + 1;
    return true;
  });
  if (open == 0)
    refuse(file, 0, "the map holds no aperture above zero",
           "Write a grid of plain numbers, a row on each line.");
  return summary;
}

std::vector<double> read_map(const MapFile& file, const Window& window) {
  std::vector<double> part;
  for_rows(file, window.y, [&](int row, const std::vector<double>& values) {
    for (int i = window.x;
         row >= window.y && i < std::min(window.x + window.width, static_cast<int>(values.size()));
         ++i) {
      const double value = values[static_cast<std::size_t>(i)];
      part.push_back(value > 0 ? value : 0);
    }
    return row + 1 < window.y + window.height;
  });
  if (part.size() != window.cells())
    refuse(file, 0, "the map has changed while it was being read", "Run the case again.");
  return part;
}

}  // namespace groutflow
