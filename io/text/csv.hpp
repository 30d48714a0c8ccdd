#pragma once

#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/errors.hpp"

namespace groutflow {

/// The separator of a table whose cells stand between runs of spaces.
inline constexpr char spaces = ' ';

/// Reads a table a row at a time, and copies nothing but cells that hold quotes or typographic
/// signs. Throws InputError for an unclosed quote.
class CsvCursor {
 public:
  CsvCursor(std::shared_ptr<const Source> source, std::size_t offset, char separator);

  /// Moves to the next row that holds anything and is no comment. False if there is none.
  bool next();

  /// Trimmed, with no empty ones at the end. They last until the next move.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  /// The number of cells in the row, including empty ones at its end.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] Location where() const { return {source_, row_}; }
  [[nodiscard]] std::size_t offset() const { return row_; }
  /// Where the row after this one starts.
  [[nodiscard]] std::size_t end() const { return at_; }

 private:
  std::string_view read_cell();

  std::shared_ptr<const Source> source_;
  std::string_view text_;
  std::size_t row_ = 0;
  std::size_t at_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::size_t width_ = 0;
  std::deque<std::string> copies_;
};

/// "[L/min]" or "(L/min)" without its brackets.
std::string_view unbracketed(std::string_view text);

struct CsvRow {
  std::size_t offset = 0;          ///< in the source
  std::vector<std::string> cells;  ///< trimmed, with no empty ones at the end
};

/// The rows from `offset` on that hold anything and are no comments. Throws InputError for an
/// unclosed quote.
std::vector<CsvRow> read_csv(const std::shared_ptr<const Source>& source, std::size_t offset,
                             char separator);

/// Text as one cell on one line, which a spreadsheet will not take for a formula.
std::string csv_text(std::string_view text);

/// Formats a number so that it reads back exactly. NaN gives an empty cell.
std::string csv_number(double value);

}  // namespace groutflow
