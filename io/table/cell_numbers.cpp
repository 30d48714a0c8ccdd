#include "io/table/cell_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr double largest_number = 1e15;

/// The digits and marks that a cell starts with.
struct Numeral {
  std::string_view digits;
  char decimal = 0;    ///< the mark that can only be the decimal one
  char ambiguous = 0;  ///< a lone mark with three digits after it
  char grouping = 0;   ///< a mark that can only group thousands

  explicit Numeral(std::string_view cell) {
    std::array<int, 2> counts{};
    char last = 0;
    std::size_t end = cell.starts_with('-') || cell.starts_with('+') ? 1 : 0;
    for (; end < cell.size(); ++end) {
      const char sign = cell[end];
      const bool gap =
          (sign == ' ' || sign == '\'') && end + 1 < cell.size() && is_digit(cell[end + 1]);
      if (sign == '.' || sign == ',') {
        last = sign;
        ++counts.at(sign == ',' ? 1 : 0);
      } else if (!is_digit(sign) && !gap) {
        break;
      }
    }
    digits = cell.substr(0, end);
    const char other = last == ',' ? '.' : ',';
    if (counts[0] + counts[1] == 1) {
      const bool spaced = digits.find_first_of(" '") != std::string_view::npos;
      const bool three = digits.size() > 4 && digits[digits.size() - 4] == last;
      (three && !spaced && may_group_thousands(cell, last) ? ambiguous : decimal) = last;
    } else if (counts[0] > 0 && counts[1] > 0) {
      decimal = last;
      grouping = other;
    } else if (last != 0) {
      decimal = other;
      grouping = last;
    }
  }
};

/// Records which marks the table's unambiguous numbers use for decimals and for thousands.
struct Evidence {
  std::array<bool, 2> decimal{};  ///< point, comma
  std::array<bool, 2> grouping{};

  void add(const Numeral& numeral) {
    if (numeral.decimal != 0) decimal.at(numeral.decimal == ',' ? 1 : 0) = true;
    if (numeral.grouping != 0) grouping.at(numeral.grouping == ',' ? 1 : 0) = true;
  }

  /// Infers the decimal mark for a number such as 1.250 or 1,250, or returns nothing if the table
  /// does not decide it. `hundreds` says that the column also holds three-digit whole numbers,
  /// which makes a thousands separator plausible.
  [[nodiscard]] std::optional<char> infer_decimal_mark(char ambiguous, char separator,
                                                       bool hundreds) const {
    const std::size_t own = ambiguous == ',' ? 1 : 0;
    const bool other_is_decimal = decimal.at(1 - own);
    if (decimal.at(own) && !other_is_decimal) return ambiguous;
    if (grouping.at(own) && !decimal.at(own)) return ambiguous == ',' ? '.' : ',';
    const bool usual = ambiguous == '.' && !other_is_decimal &&
                       (separator == ',' || (separator != ';' && !hundreds));
    return usual ? std::optional('.') : std::nullopt;
  }
};

/// Returns the number and the text after it. Returns nothing if the number is invalid, or if its
/// thousands are not grouped in threes.
std::optional<LeadingNumber> parse(std::string_view cell, const Numeral& numeral, char decimal) {
  std::array<char, 64> plain{};
  if (cell.size() > plain.size()) return std::nullopt;
  std::size_t length = 0;
  const std::size_t whole = std::min(numeral.digits.find(decimal), numeral.digits.size());
  bool grouped = false;
  for (std::size_t i = cell.starts_with('+') ? 1 : 0; i < cell.size(); ++i) {
    const bool mark = i < numeral.digits.size() && !is_digit(cell[i]) && (i > 0 || cell[i] != '-');
    const bool due = i < whole && (whole - i) % 4 == 0;
    if (mark && i != whole) {
      if (!due || i == 0 || (!grouped && length > 4)) return std::nullopt;
      grouped = true;
    } else if (grouped && due) {
      return std::nullopt;
    } else {
      plain.at(length++) = mark ? '.' : cell[i];
    }
  }
  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + length, value);
  if (error != std::errc() || !(std::abs(value) < largest_number)) return std::nullopt;
  const auto left = static_cast<std::size_t>(plain.data() + length - end);
  return LeadingNumber{value + 0.0, trimmed(cell.substr(cell.size() - left))};
}

class ColumnReader {
 public:
  ColumnReader(const TableCells& table, const NumberColumn& column, const NumberStyle& style,
               const Evidence& evidence)
      : table_(table), column_(column), style_(style), evidence_(evidence) {
    const auto in_hundreds = [](std::string_view cell) {
      return cell.size() == 3 && std::all_of(cell.begin(), cell.end(), is_digit);
    };
    hundreds_ = std::any_of(cells().begin(), cells().end(), in_hundreds);
  }

  [[nodiscard]] const std::vector<std::string_view>& cells() const {
    return table_.columns[column_.index];
  }

  double value(std::size_t row) {
    const std::string_view cell = cells()[row];
    if (is_missing(cell)) return std::nan("");
    if (cell.starts_with('='))
      fail(row, "this is a formula with no stored value",
           "Open the file in a spreadsheet program, and save it again.");
    const Numeral numeral(cell);
    const std::optional<LeadingNumber> number = parse(cell, numeral, decimal_mark(numeral, row));
    const bool own_unit = number && !number->rest.empty();
    if (!number || (own_unit && number->rest != unit_ && !is_column_unit(number->rest))) {
      fail(row, fmt::format("\"{}\" is not a number", printable(cell)),
           "Mend the cell, or leave it empty.");
    }
    // Loggers write these where they have no reading.
    constexpr std::array voids{-999.0, -999.25, -999.9, -999.99, -9999.0, -9999.9, -99999.0};
    if (std::find(voids.begin(), voids.end(), number->value) != voids.end()) return std::nan("");
    return number->value * factor(own_unit ? number->rest : column_.heading.unit, row);
  }

 private:
  [[noreturn]] void fail(std::size_t row, std::string_view problem, std::string_view remedy) const {
    throw InputError(table_.where(row), column_.heading.text, problem, remedy);
  }

  [[nodiscard]] char decimal_mark(const Numeral& numeral, std::size_t row) const {
    if (numeral.ambiguous == 0) return numeral.decimal != 0 ? numeral.decimal : '.';
    if (style_.decimal_mark) return *style_.decimal_mark;
    if (const auto mark =
            evidence_.infer_decimal_mark(numeral.ambiguous, style_.separator, hundreds_))
      return *mark;
    fail(row,
         fmt::format("the {} in \"{}\" is ambiguous: it may mark decimals or thousands",
                     numeral.ambiguous == ',' ? "comma" : "point", printable(cells()[row])),
         style_.mark_remedy);
  }

  double factor(std::string_view unit, std::size_t row) {
    if (column_.kind->dimension == Dimension{}) return 1;
    try {
      if (factor_ == 0 || unit != unit_) factor_ = column_factor(unit, *column_.kind);
    } catch (const ValueError& error) {
      throw InputError(unit == column_.heading.unit ? column_.header : table_.where(row),
                       column_.heading.text, error.what(),
                       fmt::format("{} {}", error.remedy, column_.unit_remedy));
    }
    unit_ = unit;
    return factor_;
  }

  const TableCells& table_;
  const NumberColumn& column_;
  const NumberStyle& style_;
  const Evidence& evidence_;
  bool hundreds_ = false;
  std::string_view unit_;
  double factor_ = 0;
};

}  // namespace

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (is_digit(cell.front()) || cell.size() > 12) return false;
  constexpr std::array<std::string_view, 8> words{"nan",  "-nan", "n/a",  "na",
                                                  "n.a.", "null", "none", "?"};
  return cell.front() == '#' || cell.find_first_not_of('-') == std::string_view::npos ||
         std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

std::vector<std::vector<double>> read_numbers(const TableCells& table,
                                              std::span<const NumberColumn> columns,
                                              const NumberStyle& style) {
  Evidence evidence;
  for (const NumberColumn& column : columns) {
    for (const std::string_view cell : table.columns[column.index]) evidence.add(Numeral(cell));
  }
  std::vector<std::vector<double>> numbers;
  for (const NumberColumn& column : columns) {
    ColumnReader reader(table, column, style, evidence);
    std::vector<double>& values = numbers.emplace_back(table.offsets.size());
    for (std::size_t row = 0; row < values.size(); ++row) values[row] = reader.value(row);
  }
  return numbers;
}

BoundedCell without_bound(std::string_view cell) {
  if (cell.empty() || is_digit(cell.front())) return {Bound::none, cell};
  for (const std::string_view sign : {"<=", "<", "\u2264", ">=", ">", "\u2265"}) {
    if (!cell.starts_with(sign)) continue;
    return {sign.starts_with('<') || sign == "\u2264" ? Bound::below : Bound::above,
            trimmed(cell.substr(sign.size()))};
  }
  return {Bound::none, cell};
}

bool is_number(std::string_view cell) {
  const Numeral numeral(cell);
  const char mark = numeral.ambiguous != 0 ? numeral.ambiguous : numeral.decimal;
  const std::optional<LeadingNumber> number = parse(cell, numeral, mark != 0 ? mark : '.');
  return number && (number->rest.empty() || is_column_unit(number->rest));
}

bool is_value(std::string_view cell) {
  cell = without_bound(cell).number;
  if (cell.starts_with('=')) return true;  // a formula
  const std::size_t first = cell.find_first_not_of("+-.,");
  return first < 3 && first < cell.size() && is_digit(cell[first]);
}

}  // namespace groutflow
