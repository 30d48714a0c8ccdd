#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/map/formats.hpp"
#include "io/map/text_lines.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/text/strings.hpp"

// A text grid may have labels in its first row and in its first column, as a data frame has. They
// are told from apertures by being evenly spaced where their neighbours are not.
namespace groutflow::maps {
namespace {

/// A grid has at least this many columns, so a table with fewer and with many rows lists points.
constexpr std::size_t fewest_columns = 8;

/// A title does not start with a number and holds fewer than seven. A row of a map has at least
/// eight, so a row with one corrupt cell is not mistaken for a title.
bool is_title(std::string_view line) {
  int numbers = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (is_digit(line[i]) && (i == 0 || (!is_digit(line[i - 1]) && line[i - 1] != '.'))) ++numbers;
  }
  return !is_value(line) && numbers < 7;
}

/// The step between numbers that are evenly spaced, to the digits that a label has. Else zero.
double even_step(std::span<const double> values) {
  if (values.size() < fewest_columns - 1) return 0;
  const double step = (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  const auto uneven = [step](double a, double b) {
    return !(std::abs(b - a - step) < 0.05 * std::abs(step));
  };
  return std::ranges::adjacent_find(values, uneven) == values.end() ? step : 0;
}

/// The step between the `values` if they label those `beside` them, and else zero. A wedge of
/// apertures is evenly spaced too, but the next row or column then rises alike.
double label_step(std::span<const double> values, std::span<const double> beside) {
  const double step = even_step(values);
  if (step == 0 || beside.size() < 2) return 0;
  const double rise = (beside.back() - beside.front()) / static_cast<double>(beside.size() - 1);
  return std::abs(rise - step) < 0.5 * std::abs(step) && even_step(beside) != 0 ? 0 : step;
}

/// Whether they are names such as V1, V2 and so on.
bool are_numbered_names(const std::vector<std::string>& cells) {
  return cells.size() >= fewest_columns &&
         std::all_of(cells.begin() + 1, cells.end(), [](const std::string& cell) {
           return !cell.empty() && is_letter(cell.front()) && is_digit(cell.back());
         });
}

std::vector<double> numbers_after_first(const std::vector<std::string>& cells) {
  std::vector<double> values;
  for (std::size_t i = 1; i < cells.size(); ++i)
    values.push_back(number_in(cells[i]).value_or(std::nan("")));
  return values;
}

/// What one pass over the text shows.
struct Survey {
  std::vector<std::string> titles;
  std::vector<std::size_t> first_lines;              ///< the numbers of the first two rows' lines
  std::vector<std::vector<std::string>> first_rows;  ///< and their cells
  std::array<std::vector<double>, 2> first_columns;
  bool lists_points = false;
};

Survey survey_of(const MapFile& file) {
  Survey survey;
  for_lines(file, [&](std::string_view line, std::size_t number) {
    const std::vector<std::string> cells = cells_of(std::string(line));
    if (cells.empty()) return true;
    const bool begun = !survey.first_rows.empty();
    const bool numbers = begun || std::ranges::all_of(cells, [](const std::string& cell) {
                           return number_in(cell).has_value();
                         });
    if (!numbers && number < most_title_rows && (is_title(line) || are_numbered_names(cells))) {
      survey.titles.emplace_back(line);
      return true;
    }
    if (survey.first_rows.size() < 2) {
      survey.first_rows.push_back(cells);
      survey.first_lines.push_back(number);
    }
    for (std::size_t i = 0; i < std::min<std::size_t>(2, cells.size()); ++i)
      survey.first_columns.at(i).push_back(number_in(cells[i]).value_or(std::nan("")));
    const std::size_t rows = survey.first_columns[0].size();
    survey.lists_points = survey.first_rows.front().size() < fewest_columns &&
                          rows >= fewest_columns * fewest_columns;
    return !survey.lists_points && rows <= widest_plane + 1;
  });
  return survey;
}

/// Where the apertures stand in a table.
struct Layout {
  std::size_t first_line = 0;
  std::size_t labels = 0;  ///< columns before them: 0 or 1
  std::size_t columns = 0;
  int rows = 0;
  bool falling_x = false;
  bool falling_y = false;
};

void for_table_rows(const MapFile& file, const Layout& layout, int first, const UseRow& use) {
  int count = 0;
  std::vector<double> values;
  for_lines(file, [&](std::string_view line, std::size_t number) {
    if (number < layout.first_line) return true;
    const int row = layout.falling_y ? layout.rows - 1 - count : count;
    if (row < first && is_value(line)) return ++count > 0;
    const std::vector<std::string> cells = cells_of(std::string(line));
    if (cells.empty()) return true;
    values.clear();
    for (std::size_t i = layout.labels; i < cells.size(); ++i)
      values.push_back(required_number(file, number, cells[i]));
    // Empty cells at the end of a line are contacts, if their separators are there.
    const auto separators = static_cast<std::size_t>(
        std::ranges::count(line, line.find(';') != std::string_view::npos ? ';' : ','));
    if (values.size() < layout.columns && separators + 1 == layout.labels + layout.columns)
      values.resize(layout.columns);
    if (values.size() != layout.columns)
      refuse(file, number,
             fmt::format("row {} of the map has {} values, and the first has {}", count + 1,
                         values.size(), layout.columns),
             "Every row needs as many. Put any title after a #.");
    if (layout.falling_x) std::ranges::reverse(values);
    return ++count > 0 && use(row, values);
  });
}

}  // namespace

MapSource open_text_table(const MapFile& file) {
  const Survey survey = survey_of(file);
  if (survey.lists_points) return open_point_list(file, survey.titles);
  if (survey.first_rows.empty()) return {file, [](int /*first*/, const UseRow& /*use*/) {}};
  const double along_x = label_step(numbers_after_first(survey.first_rows.front()),
                                    numbers_after_first(survey.first_rows.back()));
  const std::size_t top = along_x != 0 ? 1 : 0;
  const auto below_top = [&](std::size_t i) {
    const std::vector<double>& column = survey.first_columns.at(i);
    return std::span(column).subspan(std::min(top, column.size()));
  };
  const double along_y = label_step(below_top(0), below_top(1));
  const std::size_t labels = along_y != 0 ? 1 : 0;
  const Layout layout{survey.first_lines.at(top),
                      labels,
                      survey.first_rows.at(top).size() - labels,
                      static_cast<int>(below_top(0).size()),
                      along_x < 0,
                      along_y < 0};
  check_size(file, static_cast<double>(layout.columns), layout.rows);

  MapSource map{file, [file, layout](int first, const UseRow& use) {
                  for_table_rows(file, layout, first, use);
                }};
  if (top + labels > 0)
    map.warnings.push_back(warning_about(
        file, fmt::format(
                  "the first {} evenly spaced, and so taken as labels and not as apertures.",
                  top > labels ? "row is" : (top < labels ? "column is" : "row and column are"))));
  // Labels that count the cells say nothing of their size.
  if (top + labels == 2 && std::abs(along_x) != 1)
    map.cell = square_cell(file, std::abs(along_x), std::abs(along_y));
  return map;
}

}  // namespace groutflow::maps
