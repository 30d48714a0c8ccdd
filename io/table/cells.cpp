#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "io/table/cell_numbers.hpp"
#include "io/table/layout.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/csv.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

void join_stamps(std::vector<std::string_view>& cells, std::size_t wanted) {
  for (std::size_t i = cells.size(); i-- > 1 && cells.size() > wanted;) {
    // Two cells can be joined only if they are adjacent in the source text, which copies are not.
    const std::string_view before = cells[i - 1];
    if (!continues_stamp(before, cells[i]) || cells[i].data() != before.data() + before.size() + 1)
      continue;
    cells[i - 1] = {before.data(), before.size() + 1 + cells[i].size()};
    cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Picks some columns out of a table's rows.
class CellReader {
 public:
  CellReader(const TableLayout& layout, const std::vector<std::size_t>& columns, std::size_t keys,
             std::vector<std::string>& warnings)
      : layout_(layout),
        columns_(columns),
        keys_(columns.data(), keys),
        warnings_(warnings),
        text_(layout.header.source->text),
        table_{layout.header.source, {}, {columns.size(), std::vector<std::string_view>()}, {}} {}

  TableCells read() && {
    for (CsvCursor row(table_.source, layout_.data, layout_.separator); row.next();) {
      cells_ = row.cells();
      if (layout_.separator == spaces) join_stamps(cells_, layout_.headings.size());
      const bool last = row.end() >= text_.size();
      if (last && !text_.ends_with('\n') && row.width() < last_width_) {
        warn(row, "the file ends in the middle of this row, so its last cell is left out.");
        cells_.resize(std::min(cells_.size(), row.width() - 1));
      }
      const bool header = is_header(row);
      check_units(row);
      if (header || is_total() || is_remark(row) || !has_key(row)) continue;
      check_width(row, last);
      if (table_.offsets.empty()) check_headings(row);
      keep(row);
    }
    return std::move(table_);
  }

 private:
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  void warn(const CsvCursor& row, std::string_view what) {
    if (told_.emplace(what).second)
      warnings_.push_back(
          fmt::format("{}:{}: {}", printable(table_.source->name, 4096), row.where().line(), what));
  }

  /// A header may come again, as on each page, but not with its columns in another order.
  [[nodiscard]] bool is_header(const CsvCursor& row) const {
    if (std::any_of(cells_.begin(), cells_.end(), is_value)) return false;
    bool repeated = false;
    for (const std::size_t column : columns_) {
      const std::string name = lower_case(layout_.headings[column].text);
      const auto same = [&name](std::string_view one) {
        return one.size() == name.size() && lower_case(one) == name;
      };
      if (name.empty() || std::none_of(cells_.begin(), cells_.end(), same)) continue;
      repeated = true;
      if (same(cell(column)) || layout_.separator == spaces) continue;
      throw InputError(row.where(), "",
                       "this header has its columns in another order than the first",
                       "Keep one table in a file.");
    }
    return repeated;
  }

  /// Rows under other units than the header's belong to another table.
  void check_units(const CsvCursor& row) const {
    const auto is_reading = [](std::string_view one) {
      return is_value(one) && !one.starts_with("1/");
    };
    if (table_.offsets.empty() || layout_.separator == spaces ||
        std::ranges::any_of(cells_, is_reading))
      return;
    std::size_t units = 0;
    bool differs = false;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Heading heading = read_heading(cells_[i]);
      const std::string unit =
          is_column_unit(cells_[i]) ? std::string(unbracketed(cells_[i])) : heading.unit;
      const bool known = i < layout_.headings.size();
      if (!is_column_unit(unit)) continue;
      ++units;
      if (known && heading.text == layout_.headings[i].text) continue;
      differs = differs || !known ||
                lower_case(plain_signs(unit)) != lower_case(layout_.headings[i].unit);
    }
    if (units > 1 && differs)
      throw InputError(row.where(), "", "another table seems to start here, with other units",
                       "Keep one table in a file.");
  }

  /// Tabs that line headings up for the eye push them away from their columns. The first column
  /// may be a data frame's index, which has no heading.
  void check_headings(const CsvCursor& row) {
    const std::size_t last = std::ranges::max(columns_);
    for (std::size_t i = 1; i < last; ++i) {
      if (!layout_.headings[i].text.empty() || !is_value(cell(i))) continue;
      warn(row, fmt::format("column {} holds numbers but has no heading. If the headings after it "
                            "are shifted, remove the empty ones.",
                            i + 1));
      return;
    }
  }

  [[nodiscard]] bool is_total() const {
    const auto first = std::find_if(cells_.begin(), cells_.end(),
                                    [](std::string_view one) { return !one.empty(); });
    if (first == cells_.end() || !is_letter(first->front())) return false;
    constexpr std::array<std::string_view, 6> words{"total", "totals", "sum",
                                                    "summe", "mean",   "average"};
    return std::find(words.begin(), words.end(), lower_case(first->substr(0, first->find(':')))) !=
           words.end();
  }

  /// Words with no values beside them, where the time should be.
  bool is_remark(const CsvCursor& row) {
    const std::string_view key = cell(keys_.front());
    const auto has_digit = [](std::string_view one) { return std::ranges::any_of(one, is_digit); };
    if (keys_.size() > 1 || key.empty() || is_value(key) || is_stamp(key)) return false;
    const bool spaced = layout_.separator == spaces;
    if (spaced ? cells_.size() == last_width_ : std::ranges::any_of(cells_, is_value)) return false;
    if (std::ranges::none_of(cells_, has_digit)) return true;
    const std::vector<std::string> words = words_of(key);
    if (!table_.offsets.empty() && !words.empty() &&
        Heading{"", {words.front()}, ""}.says("hole borehole stage line section")) {
      throw InputError(row.where(), "", "another hole or stage seems to start here",
                       "Keep one in a file, or name them in a column headed Stage. If this is "
                       "only a remark, start its line with \"# \".");
    }
    warn(row, "remarks such as this row are left out.");
    return true;
  }

  bool has_key(const CsvCursor& row) {
    const auto numbered = [this](std::size_t column) {
      const std::string_view key = cell(column);
      return std::any_of(key.begin(), key.end(), is_digit);
    };
    if (std::any_of(keys_.begin(), keys_.end(), numbered)) return true;
    if (std::any_of(cells_.begin(), cells_.end(), is_value))
      warn(row, fmt::format("rows such as this, with no value under \"{}\", are left out.",
                            printable(layout_.headings[keys_.front()].text)));
    return false;
  }

  void check_width(const CsvCursor& row, bool last) {
    if (cells_.size() > layout_.headings.size() &&
        std::any_of(cells_.begin() + std::ssize(layout_.headings), cells_.end(), is_value)) {
      throw InputError(row.where(), "", "this row has more cells than the header",
                       "If its commas mark decimals or thousands, save the file with semicolons "
                       "between the cells. Otherwise give every column a heading.");
    }
    const auto number_like = [](std::string_view one) { return is_value(one) || is_missing(one); };
    const std::ptrdiff_t count = std::count_if(cells_.begin(), cells_.end(), number_like);
    if (table_.offsets.empty()) first_count_ = count;
    if (layout_.separator == spaces && count < first_count_ && !last) {
      throw InputError(row.where(), "", "this row lacks a value, and spaces do not show which",
                       "Write NaN in its place, or save the file as CSV.");
    }
    const auto thousands = [](std::string_view a, std::string_view b) {
      return a.size() <= 3 && is_value(a) && a.find('.') == std::string_view::npos &&
             b.substr(0, b.find('.')).size() == 3 && is_digit(b.front());
    };
    const bool spills =
        layout_.separator == ',' && count > first_count_ && is_value(cells_.back()) &&
        std::find(columns_.begin(), columns_.end(), cells_.size() - 1) == columns_.end();
    if (spills && std::adjacent_find(cells_.begin(), cells_.end(), thousands) != cells_.end())
      warn(row,
           "this row has more numbers than the first. If a comma in it marks thousands, it is "
           "misread.");
    last_width_ = row.width();
  }

  void keep(const CsvCursor& row) {
    if (table_.offsets.size() == most_table_rows ||
        table_.offsets.size() * columns_.size() > 10 * most_table_rows) {
      throw InputError(row.where(), "",
                       fmt::format("the table has more than {} rows, or ten times as many cells",
                                   most_table_rows),
                       "Export one stage at a time.");
    }
    table_.offsets.push_back(row.offset());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string_view one = cell(columns_[i]);
      const bool borrowed = one.empty() || (std::less_equal<>()(text_.data(), one.data()) &&
                                            std::less<>()(one.data(), text_.data() + text_.size()));
      table_.columns[i].push_back(borrowed ? one : table_.copies.emplace_back(one));
    }
  }

  const TableLayout& layout_;
  const std::vector<std::size_t>& columns_;
  std::span<const std::size_t> keys_;
  std::vector<std::string>& warnings_;
  std::string_view text_;
  TableCells table_;
  std::vector<std::string_view> cells_;
  std::set<std::string> told_;
  std::size_t last_width_ = 0;
  std::ptrdiff_t first_count_ = 0;
};

}  // namespace

TableCells read_cells(const TableLayout& layout, const std::vector<std::size_t>& columns,
                      std::vector<std::string>& warnings, std::size_t keys) {
  return CellReader(layout, columns, keys, warnings).read();
}

}  // namespace groutflow
