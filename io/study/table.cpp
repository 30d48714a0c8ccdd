#include <fmt/format.h>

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
      if (plain.find_first_of("abcdefghijklmnopqrstuvwxyz", at + prefix.size()) !=
          at + prefix.size())
        return false;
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

/// Whether a column holds the user's own remarks: nothing in its heading is meant for a case.
bool is_remark(const Parameter& column) {
  const auto named = [&column](const Key* key) { return key->name == column.key; };
  const auto knows = [&](const Key* section) {
    return named(section) || std::any_of(section->keys.begin(), section->keys.end(), named);
  };
  return column.key.find('.') == std::string::npos && column.unit.empty() &&
         std::none_of(case_file::case_key.keys.begin(), case_file::case_key.keys.end(), knows);
}

/// Takes the columns' units from a row that holds nothing else.
bool take_units(std::vector<Parameter>& columns, const std::vector<std::string>& cells,
                const Location& where) {
  const auto unit_in = [&cells](std::size_t i) {
    return std::string(cells[i] == "-" ? "" : unbracketed(cells[i]));
  };
  bool any = false;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (unit_in(i).empty() || columns[i].key.find('.') == std::string::npos) continue;
    if (!measure_of("1 " + unit_in(i))) return false;
    any = true;
  }
  for (std::size_t i = 0; any && i < columns.size(); ++i) {
    if (unit_in(i).empty() || columns[i].key.find('.') == std::string::npos) continue;
    if (!columns[i].unit.empty() && columns[i].unit != unit_in(i)) {
      throw InputError(where, columns[i].key, "this row gives another unit than the header",
                       "Keep one of the two.");
    }
    columns[i].unit = unit_in(i);
  }
  return any;
}

std::string value_in(const std::string& cell, const std::string& unit) {
  const bool bare =
      !cell.empty() && cell.find_first_not_of("0123456789.,+-eE") == std::string::npos;
  return bare && !unit.empty() ? fmt::format("{} {}", cell, unit) : cell;
}

/// A cell that is no quantity in a column of quantities would be misread or shown as empty.
void check_column(const Parameter& column, bool decimal_commas) {
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    const std::string& value = column.values[row];
    const Location where{column.where.source, column.offsets[row]};
    if (value.starts_with('#') && column.key != "title") {
      throw InputError(where, column.key, fmt::format("\"{}\" is no value", printable(value)),
                       "Mend the spreadsheet's cell. A comment starts its line with \"# \".");
    }
    if (!column.dimension) continue;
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

/// Drops the columns of remarks, and finds what kind the others are.
void classify_columns(std::vector<Parameter>& columns, bool decimal_commas,
                      std::vector<std::string>& warnings) {
  for (Parameter& column : columns) {
    if (is_remark(column)) {
      warnings.push_back(fmt::format(
          "The table's column \"{}\" names no case key, and is left out.", printable(column.key)));
      continue;
    }
    if (!may_mix_kinds(column.key)) column.dimension = common_dimension(column.values);
    check_column(column, decimal_commas);
  }
  std::erase_if(columns, is_remark);
}

}  // namespace

std::vector<Parameter> read_table(const std::shared_ptr<const Source>& source,
                                  std::vector<std::string>& warnings) {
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
    row.cells.resize(headings.size());
    row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin));
    if (std::all_of(row.cells.begin(), row.cells.end(),
                    [](const std::string& cell) { return cell.empty(); }))
      continue;
    if (index == 1 && take_units(columns, row.cells, {source, row.offset})) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& cell = row.cells[i];
      columns[i].values.push_back(value_in(cell, columns[i].unit));
      columns[i].offsets.push_back(row.offset);
      decimal_commas = decimal_commas || has_decimal_comma(cell);
    }
  }
  if (columns.front().values.empty())
    throw InputError({source, start}, "", "the table has no rows", "Give a row for each case.");
  classify_columns(columns, decimal_commas, warnings);
  return columns;
}

}  // namespace groutflow
