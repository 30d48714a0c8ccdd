#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "io/errors.hpp"
#include "io/map/formats.hpp"
#include "io/map/text_lines.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/table/heading.hpp"
#include "io/text/strings.hpp"
#include "models/constants.hpp"

// A map as rows of x, y and the aperture, in any order, whose points lie on a square grid.
namespace groutflow::maps {
namespace {

using Columns = std::array<std::size_t, 3>;  // of x, y and the aperture

std::vector<Heading> headings_of(const std::string& header) {
  const std::size_t mark = header.find_first_of(";\t");
  const char separator = mark != std::string::npos
                             ? header[mark]
                             : (header.find(',') != std::string::npos ? ',' : ' ');
  std::vector<Heading> headings;
  for (const std::string_view name : split(header, separator)) {
    std::string text(trimmed(name));
    std::erase(text, '"');
    const bool unit = separator == ' ' && text.find_first_of("([") == 0 && !headings.empty();
    if (unit) headings.back() = read_heading(headings.back().text + " " + text);
    if (!unit && (separator != ' ' || !text.empty())) headings.push_back(read_heading(text));
  }
  return headings;
}

Columns columns_named(const MapFile& file, const std::vector<Heading>& headings,
                      std::size_t count) {
  const auto all_saying = [&](std::string_view words) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < headings.size() && headings.size() == count; ++i) {
      if (headings[i].says(words)) found.push_back(i);
    }
    return found;
  };
  const std::vector<std::size_t> x = all_saying("x easting");
  const std::vector<std::size_t> y = all_saying("y northing");
  const std::vector<std::size_t> aperture = all_saying("aperture opening gap width");
  const bool placed = x.size() == 1 && y.size() == 1 && x != y;
  if (placed && aperture.size() == 1) return {x[0], y[0], aperture[0]};
  if (placed && count == 3) return {x[0], y[0], 3 - x[0] - y[0]};
  if (count == 3 && x.empty() && y.empty() && (aperture.empty() || aperture[0] == 2))
    return {0, 1, 2};
  refuse(file, 0, fmt::format("this is a list of points whose {} columns are not known", count),
         "Head three of them x, y and aperture, and no other so.");
}

std::optional<double> unit_of(const MapFile& file, const std::vector<Heading>& headings,
                              std::size_t column) {
  if (column >= headings.size() || headings[column].unit.empty()) return std::nullopt;
  try {
    return column_factor(headings[column].unit, kinds::length);
  } catch (const ValueError& error) {
    refuse(file, 0, fmt::format("{}: {}", printable(headings[column].text), error.what()),
           error.remedy);
  }
}

/// The evenly spaced places along one axis that the points lie on.
struct Places {
  double least = 0;
  double step = 0;
  double count = 0;

  Places(const MapFile& file, std::vector<double> values) {
    std::ranges::sort(values);
    least = values.front();
    const double span = values.back() - least;
    double gap = infinity;
    for (std::size_t i = 1; i < values.size(); ++i) {
      if (values[i] - values[i - 1] > 1e-6 * span) gap = std::min(gap, values[i] - values[i - 1]);
    }
    // Coordinates are rounded, so the least gap counts the steps only from one place to the next.
    double steps = 0;
    for (std::size_t i = 1; i < values.size(); ++i)
      steps += std::round((values[i] - values[i - 1]) / gap);
    count = steps + 1;
    step = span / steps;
    const auto off = [this](double value) {
      return !(std::abs(std::remainder(value - least, step)) < 0.1 * step);
    };
    if (!(count <= widest_plane) || std::ranges::any_of(values, off))
      refuse(file, 0, "the points do not lie on an even grid",
             "Interpolate them on to square cells.");
  }

  [[nodiscard]] std::size_t index(double value) const {
    return static_cast<std::size_t>(std::lround((value - least) / step));
  }
};

struct Points {
  std::size_t width = 0;  ///< of the table
  Columns columns{};
  std::array<std::vector<double>, 3> values;
};

/// A title or a row of units has no two cells that are numbers.
bool is_point(const std::vector<std::string>& cells) {
  return std::ranges::count_if(
             cells, [](const std::string& cell) { return is_value(cell) && number_in(cell); }) >= 2;
}

Points read_points(const MapFile& file, const std::vector<Heading>& headings) {
  Points points;
  for_lines(file, [&](std::string_view line, std::size_t number) {
    std::vector<std::string> cells = cells_of(std::string(line));
    if (cells.empty() || (points.width == 0 && !is_point(cells))) return true;
    if (points.width == 0) {
      const bool ends_empty = line.ends_with(',') || line.ends_with(';');
      points.width = std::max(cells.size(), ends_empty ? headings.size() : 0);
      points.columns = columns_named(file, headings, points.width);
    }
    if (cells.size() > points.width ||
        cells.size() <= std::max(points.columns[0], points.columns[1]))
      refuse(
          file, number,
          fmt::format("this point has {} values, and the first has {}", cells.size(), points.width),
          "Give every point as many.");
    if (static_cast<double>(points.values[0].size()) >= most_cells_held)
      refuse(file, number, fmt::format("a list may have {} points", most_cells_held),
             "Save the map as a grid.");
    cells.resize(points.width);
    for (std::size_t i = 0; i < 3; ++i)
      points.values.at(i).push_back(required_number(file, number, cells[points.columns.at(i)]));
    return true;
  });
  if (points.width == 0)
    refuse(file, 0, "the list holds no points", "Give x, y and the aperture on each line.");
  return points;
}

/// The last title names the columns, unless it is a row of units under their names.
std::vector<Heading> headings_in(const std::vector<std::string>& titles) {
  if (titles.empty()) return {};
  std::vector<Heading> last = headings_of(titles.back());
  const auto is_unit = [](const Heading& one) {
    return one.text.empty() || is_column_unit(one.text);
  };
  if (titles.size() == 1 || !std::ranges::all_of(last, is_unit)) return last;
  std::vector<Heading> names = headings_of(titles[titles.size() - 2]);
  for (std::size_t i = 0; i < std::min(names.size(), last.size()); ++i)
    names[i].unit = last[i].text;
  return names;
}

}  // namespace

MapSource open_point_list(const MapFile& file, const std::vector<std::string>& titles) {
  const std::vector<Heading> headings = headings_in(titles);
  const auto [count, columns, points] = read_points(file, headings);
  const Places x(file, points[0]);
  const Places y(file, points[1]);
  const double cells = x.count * y.count;
  const auto given = static_cast<double>(points[0].size());
  if (cells > std::min(most_cells_held, 10 * given))
    refuse(file, 0, "the points cover too little of any even grid",
           "Interpolate them on to square cells.");

  const auto rows = std::make_shared<std::vector<std::vector<double>>>(
      static_cast<std::size_t>(y.count),
      std::vector<double>(static_cast<std::size_t>(x.count), std::nan("")));
  for (std::size_t i = 0; i < points[0].size(); ++i) {
    double& value = (*rows)[y.index(points[1][i])][x.index(points[0][i])];
    if (!std::isnan(value))
      refuse(file, 0,
             fmt::format("the point at {:g}, {:g} is given twice", points[0][i], points[1][i]),
             "Give one aperture for each point.");
    value = points[2][i];
  }
  MapSource map{file, [rows](int first, const UseRow& use) {
                  for (int row = first; row < std::ssize(*rows); ++row) {
                    if (!use(row, (*rows)[static_cast<std::size_t>(row)])) return;
                  }
                }};
  if (headings.size() == count) {
    map.cell_unit = unit_of(file, headings, columns[0]);
    map.unit = unit_of(file, headings, columns[2]);
  }
  const double y_unit =
      map.cell_unit ? unit_of(file, headings, columns[1]).value_or(*map.cell_unit) / *map.cell_unit
                    : 1;
  const double cell = square_cell(file, x.step, y_unit * y.step);
  // Coordinates that count the cells say nothing of their size.
  if (cell != 1 || map.cell_unit) map.cell = cell;
  if (given < cells)
    map.warnings.push_back(warning_about(
        file, fmt::format("{} of the grid's {} points are not listed, and are taken as contacts.",
                          cells - given, cells)));
  return map;
}

}  // namespace groutflow::maps
