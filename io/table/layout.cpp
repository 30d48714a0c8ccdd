#include "io/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/table/cell_numbers.hpp"
#include "io/table/stamp_forms.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/csv.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Cells = std::vector<std::string>;

std::size_t values_in(const Cells& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](const std::string& cell) { return is_value(cell) || is_worded_stamp(cell); }));
}

std::size_t filled(const Cells& cells) {
  return cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), ""));
}

bool may_be_header(const Cells& cells) {
  return values_in(cells) < 2 && 2 * values_in(cells) < filled(cells);
}

/// Such as "7" or "Hole 7", above a row of values.
bool is_title(const Cells& cells, const Cells& below) {
  return filled(cells) == 1 || (cells.size() != below.size() && values_in({cells.front()}) == 0);
}

bool is_row_of_units(const Cells& cells) {
  const auto units =
      static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_column_unit));
  return units > 0 && 2 * units + 1 >= filled(cells);
}

/// Splits the header of a space-separated table, whose headings may themselves hold spaces. It
/// tries several splits, and takes the first whose count fits the row of `values`.
Cells spaced_headings(std::string_view line, const Cells& words, const Cells& values) {
  std::string wide(trimmed(line));
  replace_all(wide, "  ", "\t");
  Cells by_gaps;
  for (const std::string_view part : split(wide, '\t')) {
    if (!trimmed(part).empty()) by_gaps.emplace_back(trimmed(part));
  }
  Cells by_units;
  Cells by_brackets;
  for (const std::string& word : words) {
    const bool unit = !by_units.empty() && (word.find_first_of("[(") == 0 || is_column_unit(word));
    (unit ? by_units.back().append(" ") : by_units.emplace_back()).append(word);
    const bool open =
        !by_brackets.empty() && unbracketed(read_heading(by_brackets.back()).unit).empty();
    (open ? by_brackets.back().append(" ") : by_brackets.emplace_back()).append(word);
  }
  std::size_t fewest = values.size();
  for (std::size_t i = 1; i < values.size(); ++i)
    fewest -= continues_stamp(values[i - 1], values[i]) ? 1U : 0U;
  for (const Cells& headings : {by_gaps, by_units, by_brackets, words}) {
    if (headings.size() >= fewest && headings.size() <= values.size()) return headings;
  }
  return {};
}

/// The first rows of a text, as one separator cuts them.
struct Head {
  std::shared_ptr<const Source> source;
  char separator;
  std::vector<CsvRow> rows;

  [[nodiscard]] TableLayout layout(std::size_t header, std::size_t first_values) const {
    const std::size_t offset = rows[header].offset;
    const std::string_view line =
        std::string_view(source->text).substr(offset, source->text.find('\n', offset) - offset);
    const Cells names = separator != spaces
                            ? rows[header].cells
                            : spaced_headings(line.substr(line.starts_with('#') ? 1 : 0),
                                              rows[header].cells, rows[first_values].cells);
    TableLayout table{{source, offset}, rows[header + 1].offset, separator, {}};
    for (const std::string& name : names) table.headings.push_back(read_heading(name));
    for (std::size_t row = header + 1; row < first_values; ++row) {
      const Cells& units = rows[row].cells;
      if (!is_row_of_units(units) || (separator == spaces && units.size() != names.size()))
        continue;
      for (std::size_t i = 0; i < std::min(units.size(), names.size()); ++i) {
        if (is_column_unit(units[i]) || table.headings[i].unit.empty())
          take_unit(table.headings[i], unbracketed(units[i]), row);
      }
      table.data = rows[row + 1].offset;
    }
    return table;
  }

  void take_unit(Heading& heading, std::string_view unit, std::size_t row) const {
    const bool differs = lower_case(heading.unit) != lower_case(unit);
    // The "in" of "Flow in" and the "min" of "Pressure min" are no units.
    const bool word = heading.text.find_first_of("[(") == std::string::npos &&
                      column_dimension(heading.unit) != column_dimension(unit);
    if (differs && (word || !is_column_unit(heading.unit))) {
      heading.asides = words_of(heading.unit);
    } else if (differs) {
      throw InputError({source, rows[row].offset}, heading.text,
                       "this row gives another unit than the header", "Keep one of the two.");
    }
    heading.unit = unit == "-" ? "" : unit;
  }

  [[nodiscard]] TableLayout numbered(std::size_t first_values) const {
    TableLayout table{
        {source, rows[first_values].offset}, rows[first_values].offset, separator, {}};
    for (std::size_t i = 1; i <= rows[first_values].cells.size(); ++i)
      table.headings.push_back({std::to_string(i), {}, {}});
    return table;
  }

  /// The layouts that could be meant, the likeliest first for each run of values.
  [[nodiscard]] std::vector<TableLayout> candidates() const {
    std::vector<TableLayout> found;
    for (std::size_t first = 0; first < rows.size(); ++first) {
      const bool after_header = first > 0 && may_be_header(rows[first - 1].cells);
      const bool after_title =
          first == 0 || (is_title(rows[first - 1].cells, rows[first].cells) && found.empty());
      if (may_be_header(rows[first].cells) || !(after_header || after_title)) continue;
      // A heading may hold another separator than that of its rows.
      const auto run = rows.begin() + static_cast<std::ptrdiff_t>(first);
      const auto parted = [](const CsvRow& row) { return values_in(row.cells) > 1; };
      if (std::none_of(run, rows.end(), parted)) continue;
      const std::ptrdiff_t before = std::ssize(found);
      for (const bool units : {false, true}) {
        for (std::size_t row = first; row-- > first - std::min<std::size_t>(first, 3);) {
          const Cells& cells = rows[row].cells;
          if (may_be_header(cells) && filled(cells) > 1 && is_row_of_units(cells) == units)
            found.push_back(layout(row, first));
        }
      }
      // Words above the rows that name too few of their columns may be a title.
      const auto names_all = [&](const TableLayout& table) {
        return table.headings.size() >= rows[first].cells.size();
      };
      const bool headed = std::any_of(found.begin() + before, found.end(), names_all);
      if (!headed && values_in(rows[first].cells) > 1) found.push_back(numbered(first));
    }
    return found;
  }
};

/// The start of the text, where a header that is written as a comment is a row like any other.
std::shared_ptr<const Source> uncommented_start(const Source& source) {
  std::string text = source.text.substr(0, 1U << 18U);
  for (std::size_t at = 0; at < text.size(); at = std::min(text.find('\n', at), text.size()) + 1) {
    if (text[at] == '#') text[at] = ' ';
  }
  return std::make_shared<const Source>(Source{source.name, std::move(text)});
}

}  // namespace

std::optional<std::size_t> TableLayout::find(std::string_view name) const {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (!headings[i].answers_to(name)) continue;
    if (found) {
      throw InputError(header, name, "two columns have this name",
                       fmt::format("Give the column's number: {} or {}.", *found + 1, i + 1));
    }
    found = i;
  }
  for (std::size_t i = 0; i < headings.size() && !found; ++i) {
    if (trimmed(name) == std::to_string(i + 1)) found = i;
  }
  return found;
}

std::string TableLayout::listing() const {
  std::vector<std::string> names;
  for (const Heading& heading : headings) {
    if (!heading.text.empty() && names.size() < 30)
      names.push_back(fmt::format("\"{}\"", printable(heading.text)));
  }
  return listed({names.begin(), names.end()}, "and");
}

TableLayout find_table(const std::shared_ptr<const Source>& source,
                       const std::function<bool(const TableLayout&)>& wanted) {
  const std::shared_ptr<const Source> start = uncommented_start(*source);
  std::optional<TableLayout> widest;
  std::exception_ptr broken;
  for (const char separator : {'\t', ';', '|', ',', spaces}) {
    Head head{source, separator, {}};
    try {
      for (CsvCursor row(start, 0, separator);
           head.rows.size() < most_title_rows + 4 && row.next();) {
        if (row.cells().size() > most_table_columns) break;
        head.rows.push_back({row.offset(), {row.cells().begin(), row.cells().end()}});
      }
    } catch (const InputError&) {
      if (!broken) broken = std::current_exception();
    }
    for (TableLayout& table : head.candidates()) {
      if (table.headings.size() < 2) continue;
      if (wanted(table)) return table;
      const bool rival = widest && widest->separator == separator && !table.headings[0].is_number();
      if (!widest || (rival && table.headings.size() > widest->headings.size()))
        widest = std::move(table);
    }
  }
  if (widest) return *widest;
  if (broken) std::rethrow_exception(broken);
  throw InputError(
      {source, 0}, "", "the file holds no table: no header with rows of numbers under it was found",
      fmt::format("Save it as CSV, with a header such as Time [min],Pressure [bar],Flow [L/min] "
                  "within its first {} rows, and at most {} columns.",
                  most_title_rows, most_table_columns));
}

}  // namespace groutflow
