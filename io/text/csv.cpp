#include "io/text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// Reads the cell at `at`, and leaves `at` on the separator or the line's end after it.
std::string read_cell(const std::shared_ptr<const Source>& source, std::size_t& at,
                      char separator) {
  const std::string& text = source->text;
  at = std::min(text.find_first_not_of(' ', at), text.size());
  std::string cell;
  const std::size_t opening = at;
  while (at < text.size() && text[at] == '"') {
    const std::size_t closing = text.find('"', at + 1);
    if (closing == std::string::npos)
      throw InputError({source, opening}, "", "this quote is not closed", "Close it.");
    if (at > opening) cell += '"';
    cell.append(text, at + 1, closing - at - 1);
    at = closing + 1;
  }
  const std::size_t end =
      std::min(text.find_first_of(std::string{separator, '\n'}, at), text.size());
  cell.append(text, at, end - at);
  at = end;
  return std::string(trimmed(plain_signs(cell)));
}

}  // namespace

std::vector<CsvRow> read_csv(const std::shared_ptr<const Source>& source, std::size_t offset,
                             char separator) {
  const std::string& text = source->text;
  std::vector<CsvRow> rows;
  while (offset < text.size()) {
    // A spreadsheet's errors, such as #N/A, are cells and no comments.
    if (text.compare(offset, 2, "# ") == 0 || text.compare(offset, 2, "#\n") == 0) {
      offset = std::min(text.find('\n', offset), text.size()) + 1;
      continue;
    }
    CsvRow row{offset, {}};
    do {
      row.cells.push_back(read_cell(source, offset, separator));
    } while (offset++ < text.size() && text[offset - 1] == separator);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

std::string csv_text(std::string_view text) {
  std::string cell(trimmed(printable(text, text.size())));
  if (cell.find_first_of("=+-@") == 0) cell = fmt::format("'{}", cell);
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  replace_all(cell, "\"", "\"\"");
  return '"' + cell + '"';
}

std::string csv_number(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

}  // namespace groutflow
