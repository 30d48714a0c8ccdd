#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/map/formats.hpp"
#include "io/map/text_lines.hpp"
#include "io/text/strings.hpp"

// The text grids of mapping programs have a header, and then values whose rows may span lines.
namespace groutflow::maps {
namespace {

struct GridHeader {
  std::size_t last_line = 0;
  double columns = 0;
  double rows = 0;
  double along_x = 0;
  double along_y = 0;
  std::optional<double> no_data;
  bool north_first = true;
};

/// Surfer's header is DSAA, the counts, and the ranges of x, y and the values.
GridHeader surfer_header(const MapFile& file) {
  std::vector<double> values;
  GridHeader header{.no_data = 1.70141e38, .north_first = false};
  for_lines(file, [&](std::string_view line, std::size_t number) {
    if (std::exchange(header.last_line, number) == 0) return true;
    for (const std::string& cell : cells_of(std::string(line)))
      values.push_back(required_number(file, number, cell));
    return values.size() < 8;
  });
  if (values.size() != 8)
    refuse(file, header.last_line, "this Surfer grid's header is damaged", "Export it again.");
  header.columns = values[0];
  header.rows = values[1];
  header.along_x = (values[3] - values[2]) / (values[0] - 1);
  header.along_y = (values[5] - values[4]) / (values[1] - 1);
  return header;
}

/// ESRI's and GRASS's have a name and a value on each line.
std::optional<GridHeader> header_of(const MapFile& file) {
  std::map<std::string, std::optional<double>> given;
  GridHeader header;
  for_lines(file, [&](std::string_view line, std::size_t number) {
    std::string text = lower_case(line);
    std::ranges::replace(text, ':', ' ');
    const std::vector<std::string> cells = cells_of(text);
    if (cells.empty() || cells[0].empty() || !is_letter(cells[0][0]) || number_in(cells[0]))
      return false;
    given[cells[0]] = cells.size() == 2 ? number_in(cells[1]) : std::nullopt;
    header.last_line = number;
    return given.size() < 30;
  });
  if (given.contains("dsaa")) return surfer_header(file);
  const bool grass = given.contains("north") && given.contains("rows");
  if (!grass && !(given.contains("ncols") && given.contains("nrows"))) return std::nullopt;
  const auto value = [&](const char* name) {
    const std::optional<double> number = given[name];
    if (!number)
      refuse(file, 0, fmt::format("the grid's header has no number for {}", name),
             "Export it again.");
    return *number;
  };
  header.columns = value(grass ? "cols" : "ncols");
  header.rows = value(grass ? "rows" : "nrows");
  if (grass) {
    header.along_x = (value("east") - value("west")) / header.columns;
    header.along_y = (value("north") - value("south")) / header.rows;
  } else {
    const bool square = !given.contains("dx");
    header.along_x = value(square ? "cellsize" : "dx");
    header.along_y = value(square ? "cellsize" : "dy");
  }
  header.no_data = given[grass ? "null" : "nodata_value"];
  if (!header.no_data && !grass) header.no_data = -9999;  // the format's default
  return header;
}

void for_grid_rows(const MapFile& file, const GridHeader& header, const UseRow& use) {
  const auto rows = static_cast<int>(header.rows);
  const double no_data = header.no_data.value_or(0);
  std::vector<double> values;
  int count = 0;
  bool wanted = true;
  for_lines(file, [&](std::string_view line, std::size_t number) {
    if (number <= header.last_line) return true;
    for (const std::string& cell : cells_of(std::string(line))) {
      if (count == rows)
        refuse(file, number, "the grid has more values than its header says", "Export it again.");
      const double value = cell == "*" ? 0 : required_number(file, number, cell);
      values.push_back(std::abs(value - no_data) <= 1e-6 * std::abs(no_data) ? 0 : value);
      if (values.size() < static_cast<std::size_t>(header.columns)) continue;
      wanted = wanted && use(header.north_first ? rows - 1 - count : count, values);
      ++count;
      values.clear();
    }
    return wanted;
  });
  if (wanted && count < rows)
    refuse(file, 0, fmt::format("the grid ends after {} of its {} rows", count, rows),
           "Copy or export it again.");
}

}  // namespace

std::optional<MapSource> open_gis_grid(const MapFile& file) {
  const std::optional<GridHeader> header = header_of(file);
  if (!header) return std::nullopt;
  check_size(file, header->columns, header->rows);
  return MapSource{
      file,
      [file, grid = *header](int /*first*/, const UseRow& use) { for_grid_rows(file, grid, use); },
      square_cell(file, header->along_x, header->along_y)};
}

}  // namespace groutflow::maps
