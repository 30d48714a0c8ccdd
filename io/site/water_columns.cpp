#include "io/site/water_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/site/stated_words.hpp"
#include "io/table/stamp_forms.hpp"
#include "io/table/time_stamps.hpp"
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

bool is_remark(std::string_view cell) {
  return !is_missing(cell) && !is_number(cell) && !cell.starts_with('=');
}

bool has_clocks(const TableCells& cells, Column column) {
  return column && std::ranges::any_of(cells.columns[*column], is_stamp);
}

/// The number in a cell that may hold a bound or words in its place.
std::string_view result_in(std::string_view cell) {
  if (says_no_take(cell)) return "0";
  const std::string_view number = without_bound(cell).number;
  return is_remark(number) ? "" : number;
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
    want(kinds::volume, {at.volume, at.meter_start, at.meter_end});
    want(kinds::time, {at.duration});
    if (!has_clocks(cells, at.start_time)) want(kinds::time, {at.start_time, at.end_time});
    want(kinds::speed, {at.permeability});
    want(kinds::number, {at.lugeon, at.inclination});

    TableCells plain{cells.source, cells.offsets, cells.columns, {}};
    for (const Column& column : {at.lugeon, at.permeability, at.rate, at.volume}) {
      if (column)
        std::ranges::transform(cells.columns[*column], plain.columns[*column].begin(), result_in);
    }
    for (const Column& column : {at.gauge, at.effective, at.head, at.water_table}) {
      if (column) std::ranges::replace_if(plain.columns[*column], is_remark, std::string_view());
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

/// Reads the cells of one row.
class RowReader {
 public:
  RowReader(const TableLayout& table, const TableCells& cells, const WaterColumns& at,
            const WaterFormat& format)
      : table_(table),
        cells_(cells),
        at_(at),
        number_(table, cells, at, format),
        clocks_(has_clocks(cells, at.start_time)) {}

  [[nodiscard]] WaterRow read(std::size_t row) const {
    const auto either = [](std::optional<double> a, std::optional<double> b) { return a ? a : b; };
    LoggedStep step{
        number_(at_.gauge, row),
        either(number_(at_.effective, row), number_(at_.head, row, water_density * gravity)),
        number_(at_.rate, row), number_(at_.lugeon, row), number_(at_.permeability, row)};
    const std::optional<double> volume = volume_in(row);
    const std::optional<double> duration = duration_in(row);
    if (volume && duration > 0) step.rate = *volume / duration.value_or(1);
    LoggedTest test{text(at_.hole, row),
                    number_(at_.top, row),
                    number_(at_.base, row),
                    number_(at_.length, row),
                    either(number_(at_.radius, row), number_(at_.diameter, row, 0.5)),
                    number_(at_.gauge_height, row),
                    number_(at_.water_table, row),
                    {},
                    {},
                    {},
                    words_in(row),
                    cells_.where(row)};
    test.type = text(at_.type, row);
    test.flow_bound = without_bound(text(at_.rate ? at_.rate : at_.volume, row)).bound;
    test.lugeon_bound = take_bound(at_.lugeon, row, step.stated_lugeon);
    test.permeability_bound = take_bound(at_.permeability, row, step.stated_permeability);
    test.steps = {step};
    if (const std::optional<double> depth = number_(at_.depth, row);
        !test.top && !test.base && depth) {
      test.top = depth;
      test.base = number_(cells_.columns.size(), row);
    }
    return {std::move(test),
            text(at_.reference, row),
            step_number(text(at_.step, row)),
            number_(at_.inclination, row),
            number_(at_.vertical_depth, row),
            volume,
            duration};
  }

 private:
  [[nodiscard]] std::string text(Column column, std::size_t row) const {
    return column ? printable(cells_.columns[*column][row], 200) : "";
  }

  /// With any words that stand in place of a measurement.
  [[nodiscard]] std::string words_in(std::size_t row) const {
    std::string words;
    const auto add = [&words](const std::string& more) {
      if (!more.empty()) words.append(words.empty() ? "" : "; ").append(more);
    };
    for (const std::size_t column : at_.words) add(text(column, row));
    for (const Column& column :
         {at_.lugeon, at_.permeability, at_.rate, at_.volume, at_.gauge, at_.effective, at_.head}) {
      if (column && !number_(column, row) && is_remark(text(column, row))) add(text(column, row));
    }
    return words;
  }

  std::optional<StatedBound> take_bound(Column column, std::size_t row,
                                        std::optional<double>& value) const {
    const std::string cell = text(column, row);
    const Bound side = says_no_take(cell) ? Bound::below : without_bound(cell).bound;
    if (side == Bound::none || !value) return std::nullopt;
    return StatedBound{side, std::exchange(value, {}).value_or(0)};
  }

  [[nodiscard]] std::optional<double> rise(Column from, Column to, std::size_t row) const {
    const std::optional<double> start = number_(from, row);
    const std::optional<double> end = number_(to, row);
    if (!start || !end) return std::nullopt;
    if (*end < *start)
      throw InputError(cells_.where(row), table_.headings[to.value_or(0)].text,
                       "this is less than at the step's start", "Check both readings.");
    return *end - *start;
  }

  [[nodiscard]] std::optional<double> volume_in(std::size_t row) const {
    return at_.meter_start ? rise(at_.meter_start, at_.meter_end, row) : number_(at_.volume, row);
  }

  [[nodiscard]] std::optional<double> duration_in(std::size_t row) const {
    if (const std::optional<double> stated = number_(at_.duration, row)) return stated;
    if (!clocks_) return rise(at_.start_time, at_.end_time, row);
    const std::array ends{cells_.columns[at_.start_time.value_or(0)][row],
                          cells_.columns[at_.end_time.value_or(0)][row]};
    if (std::ranges::any_of(ends, is_missing)) return std::nullopt;
    const Heading& heading = table_.headings[at_.end_time.value_or(0)];
    const std::vector<double> seconds =
        read_stamps({ends,
                     {},
                     heading.text,
                     is_clock_pattern(heading.unit) ? heading.unit : "hh:mm",
                     "",
                     [&](std::size_t) { return cells_.where(row); }})
            .seconds;
    return seconds[1] - seconds[0];
  }

  const TableLayout& table_;
  const TableCells& cells_;
  const WaterColumns& at_;
  Numbers number_;
  bool clocks_;
};

ReadColumns columns_read(const TableLayout& table, const WaterColumns& at,
                         const WaterFormat& format) {
  ReadColumns read;
  for (const auto& [what, column] : {std::pair{"hole", at.hole},
                                     {"test", at.reference},
                                     {"step", at.step},
                                     {"top", at.top},
                                     {"base", at.base},
                                     {"length", at.length},
                                     {"depth", at.depth},
                                     {"vertical_depth", at.vertical_depth},
                                     {"inclination", at.inclination},
                                     {"diameter", at.diameter},
                                     {"radius", at.radius},
                                     {"gauge_height", at.gauge_height},
                                     {"water_table", at.water_table},
                                     {"pressure", at.gauge},
                                     {"effective_pressure", at.effective},
                                     {"head", at.head},
                                     {"rate", at.rate},
                                     {"volume", at.volume},
                                     {"meter_start", at.meter_start},
                                     {"meter_end", at.meter_end},
                                     {"duration", at.duration},
                                     {"start_time", at.start_time},
                                     {"end_time", at.end_time},
                                     {"lugeon", at.lugeon},
                                     {"permeability", at.permeability},
                                     {"type", at.type}}) {
    if (!column) continue;
    const Heading& heading = table.headings[*column];
    const bool replaced = column == at.rate && !format.rate_unit.empty();
    read.push_back(
        {what, printable(heading.text), printable(replaced ? format.rate_unit : heading.unit)});
  }
  return read;
}

}  // namespace

Column only_column(const TableLayout& table, const std::function<bool(const Heading&)>& fits) {
  Column found;
  for (std::size_t i = 0; i < table.headings.size(); ++i) {
    const Heading& heading = table.headings[i];
    if (!fits(heading)) continue;
    if (found) {
      throw InputError(
          table.header, "",
          fmt::format("the columns \"{}\" and \"{}\" are ambiguous: they seem to hold the same",
                      printable(table.headings[*found].text), printable(heading.text)),
          "Rename or remove one.");
    }
    found = i;
  }
  return found;
}

std::vector<WaterRow> rows_of(const TableLayout& table, const TableCells& cells,
                              const WaterColumns& columns, const WaterFormat& format) {
  if (cells.offsets.size() > most_water_steps)
    throw InputError(table.header, "",
                     fmt::format("there are more than {} steps", most_water_steps),
                     "Split the file.");
  const RowReader reader(table, cells, columns, format);
  std::vector<WaterRow> rows;
  rows.reserve(cells.offsets.size());
  const auto read = std::make_shared<const ReadColumns>(columns_read(table, columns, format));
  for (std::size_t row = 0; row < cells.offsets.size(); ++row)
    rows.emplace_back(reader.read(row)).test.columns = read;
  return rows;
}

}  // namespace groutflow
