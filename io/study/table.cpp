#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/case/sections.hpp"
#include "io/study/parameters.hpp"
#include "io/text/csv.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::string_view separators = "\t;|,";

/// The offset of the first line that starts with a case key. Any before it are titles.
std::size_t header_offset(const std::shared_ptr<const Source>& source) {
  for (const std::string_view line : split(source->text, '\n')) {
    const std::string plain = lower_case(plain_signs(line.substr(0, 4096)));
    const auto names_section = [&plain](const Key* section) {
      const std::string prefix = std::string(section->name) + ".";
      const std::size_t at = plain.find(prefix);
      if (at == std::string::npos || plain.starts_with('#')) return false;
      const std::size_t before = plain.substr(0, at).find_last_not_of(" \"'");
      return before == std::string::npos ||
             separators.find(plain[before]) != std::string_view::npos;
    };
    if (std::any_of(case_file::case_key.keys.begin(), case_file::case_key.keys.end(),
                    names_section)) {
      return static_cast<std::size_t>(line.data() - source->text.data());
    }
  }
  throw InputError({source, 0}, "", "no row names case keys",
                   "Head each column with a key and its unit, such as injection.rate [L/min].");
}

char separator_of(std::string_view header) {
  for (const char sign : separators) {
    if (header.find(sign) != std::string_view::npos) return sign;
  }
  return ';';  // one column, whose commas are decimal
}

std::string_view unbracketed(std::string_view unit) {
  unit = trimmed(unit);
  const bool wrapped = (unit.starts_with('[') && unit.ends_with(']')) ||
                       (unit.starts_with('(') && unit.ends_with(')'));
  return wrapped ? trimmed(unit.substr(1, unit.size() - 2)) : unit;
}

/// "injection.rate [L/min]", "injection.rate (L/min)" or "injection.stages[0].rate".
Parameter column_of(std::string_view heading, const Location& where) {
  std::size_t end = heading.find_first_of("[(,");
  while (end != std::string_view::npos && heading[end] == '[' &&
         heading.find_first_not_of("0123456789", end + 1) == heading.find(']', end)) {
    end = heading.find_first_of("[(,", end + 1);
  }
  Parameter column;
  column.key = canonical_key(heading.substr(0, end));
  column.where = where;
  if (end != std::string_view::npos)
    column.unit = unbracketed(heading.substr(heading[end] == ',' ? end + 1 : end));
  if (column.unit == "-") column.unit.clear();
  if (column.key.empty())
    throw InputError(where, "", "a column has no heading",
                     "Head it with a case key, or remove it.");
  return column;
}

bool holds_units(const CsvRow& row) {
  const auto is_unit = [](const std::string& cell) {
    return measure_of("1 " + std::string(unbracketed(cell))).has_value();
  };
  return std::all_of(row.cells.begin(), row.cells.end(),
                     [&](const std::string& cell) { return cell == "-" || is_unit(cell); });
}

std::string value_in(const std::string& cell, const std::string& unit) {
  const bool bare =
      !cell.empty() && cell.find_first_not_of("0123456789.,+-eE") == std::string::npos;
  return bare && !unit.empty() ? fmt::format("{} {}", cell, unit) : cell;
}

/// A cell that is no quantity in a column of quantities would be misread or shown as empty.
void check_column(const Parameter& column, bool decimal_commas) {
  for (std::size_t row = 0; row < column.values.size() && column.dimension; ++row) {
    const std::string& value = column.values[row];
    const Location where{column.where.source, column.offsets[row]};
    if (decimal_commas && may_group_thousands(value)) {
      throw InputError(where, column.key,
                       fmt::format("the point in \"{}\" is ambiguous: the table has decimal commas",
                                   printable(value)),
                       "Use one decimal mark throughout, and nothing between thousands.");
    }
    if (value.empty() || value == "null" || !std::isnan(column.in_si(value))) continue;
    throw InputError(
        where, column.key,
        fmt::format("\"{}\" is ambiguous, or not a quantity like the rest of its column",
                    printable(value)),
        "Write one number, with a decimal point and nothing between thousands. An empty cell keeps "
        "the base's value.");
  }
}

}  // namespace

std::vector<Parameter> read_table(const std::shared_ptr<const Source>& source) {
  const std::size_t start = header_offset(source);
  const std::string_view header =
      std::string_view(source->text).substr(start, source->text.find('\n', start) - start);
  const std::vector<CsvRow> rows = read_csv(source, start, separator_of(header));
  // A spreadsheet's table may start some columns in.
  const std::vector<std::string>& headings = rows.front().cells;
  const auto margin =
      static_cast<std::size_t>(std::find_if(headings.begin(), headings.end(),
                                            [](const std::string& cell) { return !cell.empty(); }) -
                               headings.begin());
  std::vector<Parameter> columns;
  for (std::size_t i = margin; i < headings.size(); ++i)
    columns.push_back(column_of(headings[i], {source, start}));

  bool decimal_commas = false;
  for (std::size_t index = 1; index < rows.size(); ++index) {
    CsvRow row = rows[index];
    if (row.cells == headings) continue;
    if (row.cells.size() > headings.size()) {
      throw InputError(
          {source, row.offset}, "", "this row has more cells than the header",
          "Quote a value that holds the separator, or write a decimal point for a decimal comma.");
    }
    const bool units = index == 1 && holds_units(row);
    row.cells.resize(headings.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& cell = row.cells[margin + i];
      if (units && !cell.empty() && cell != "-") columns[i].unit = unbracketed(cell);
      if (units) continue;
      columns[i].values.push_back(value_in(cell, columns[i].unit));
      columns[i].offsets.push_back(row.offset);
      decimal_commas = decimal_commas || has_decimal_comma(cell);
    }
  }
  if (columns.front().values.empty())
    throw InputError({source, start}, "", "the table has no rows", "Give a row for each case.");
  for (Parameter& column : columns) {
    if (column.key != "title") column.dimension = common_dimension(column.values);
    if (column.key.find("consistency") != std::string::npos) column.dimension.reset();
    check_column(column, decimal_commas);
  }
  return columns;
}

}  // namespace groutflow
