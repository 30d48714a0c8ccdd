#include "io/site/water_columns.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "io/table/cell_numbers.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"
#include "models/constants.hpp"
#include "models/design/water_test.hpp"

namespace groutflow {
namespace {

using Column = WaterColumns::Column;

std::string_view without_degrees(std::string_view cell) {
  for (const std::string_view sign : {"\u00B0", "\u00BA", "deg", "degrees"}) {
    if (cell.ends_with(sign)) return trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  return cell;
}

/// The numbers of the columns that hold quantities.
class Numbers {
 public:
  Numbers(const TableLayout& table, const TableCells& cells, const WaterColumns& at,
          const WaterFormat& format) {
    std::vector<NumberColumn> wanted;
    const auto want = [&](const Kind& kind, std::initializer_list<Column> columns) {
      for (const Column& column : columns) {
        if (!column) continue;
        wanted.push_back(
            {*column, table.headings[*column], &kind, "Write it in the header.", table.header});
        if (column == at.rate && !format.rate_unit.empty())
          wanted.back().heading.unit = format.rate_unit;
      }
    };
    want(kinds::length, {at.top, at.base, at.length, at.depth, at.diameter, at.radius,
                         at.gauge_height, at.water_table, at.head, at.vertical_depth});
    want(kinds::pressure, {at.gauge, at.effective});
    want(kinds::rate, {at.rate});
    want(kinds::volume, {at.volume});
    want(kinds::time, {at.duration});
    want(kinds::speed, {at.permeability});
    want(kinds::number, {at.lugeon, at.inclination});

    // A stated result may be a bound, such as <1. It then says nothing to check against.
    TableCells plain{cells.source, cells.offsets, cells.columns, {}};
    for (const Column& column : {at.lugeon, at.permeability}) {
      for (std::size_t row = 0; column && row < plain.offsets.size(); ++row) {
        std::string_view& cell = plain.columns[*column][row];
        if (cell.find_first_of("<>") == 0) cell = {};
      }
    }
    for (std::size_t row = 0; at.inclination && row < plain.offsets.size(); ++row)
      plain.columns[*at.inclination][row] = without_degrees(plain.columns[*at.inclination][row]);
    // A depth may be a zone, such as 10-15. Its end goes into a column of its own.
    for (std::size_t row = 0; at.depth && row < plain.offsets.size(); ++row) {
      if (row == 0) {
        wanted.push_back({plain.columns.size(), table.headings[*at.depth], &kinds::length,
                          "Write it in the header.", table.header});
        plain.columns.emplace_back();
      }
      std::string_view& cell = plain.columns[*at.depth][row];
      const std::size_t dash = cell.find('-', 1);
      plain.columns.back().push_back(
          dash == std::string_view::npos ? cell : trimmed(cell.substr(dash + 1)));
      cell = trimmed(cell.substr(0, dash));
    }
    std::vector<std::vector<double>> values =
        read_numbers(plain, wanted,
                     {table.separator, format.decimal_mark,
                      "Say which is the decimal mark with water_test.decimal_mark."});
    for (std::size_t i = 0; i < wanted.size(); ++i) values_[wanted[i].index] = std::move(values[i]);
  }

  std::optional<double> operator()(Column column, std::size_t row, double factor = 1) const {
    const double value = column ? values_.at(*column)[row] : std::nan("");
    return std::isnan(value) ? std::nullopt : std::optional(factor * value);
  }

 private:
  std::map<std::size_t, std::vector<double>> values_;
};

std::optional<double> step_number(std::string_view cell) {
  try {
    return read_number(cell).value;
  } catch (const ValueError&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<WaterRow> rows_of(const TableLayout& table, const TableCells& cells,
                              const WaterColumns& columns, const WaterFormat& format) {
  if (cells.offsets.size() > most_water_steps)
    throw InputError(table.header, "",
                     fmt::format("there are more than {} steps", most_water_steps),
                     "Split the file.");
  const Numbers number(table, cells, columns, format);
  std::vector<WaterRow> rows;
  for (std::size_t row = 0; row < cells.offsets.size(); ++row) {
    const auto text = [&](Column column) {
      return column ? printable(cells.columns[*column][row], 200) : "";
    };
    const auto either = [](std::optional<double> a, std::optional<double> b) { return a ? a : b; };
    LoggedStep step{
        number(columns.gauge, row),
        either(number(columns.effective, row), number(columns.head, row, water_density * gravity)),
        number(columns.rate, row), number(columns.lugeon, row), number(columns.permeability, row)};
    const std::optional<double> duration = number(columns.duration, row);
    if (duration > 0) step.rate = number(columns.volume, row, 1 / duration.value_or(1));
    const std::optional<double> depth = number(columns.depth, row);
    LoggedTest test{text(columns.hole),
                    number(columns.top, row),
                    number(columns.base, row),
                    number(columns.length, row),
                    either(number(columns.radius, row), number(columns.diameter, row, 0.5)),
                    number(columns.gauge_height, row),
                    number(columns.water_table, row),
                    {},
                    {},
                    {step},
                    {},
                    cells.where(row)};
    if (!test.top && !test.base && depth) {
      test.top = depth;
      test.base = number(cells.columns.size(), row);
    }
    for (const std::size_t column : columns.words) {
      if (!text(column).empty())
        test.words.append(test.words.empty() ? "" : "; ").append(text(column));
    }
    rows.push_back({std::move(test), text(columns.reference), step_number(text(columns.step)),
                    number(columns.inclination, row), number(columns.vertical_depth, row)});
  }
  return rows;
}

}  // namespace groutflow
