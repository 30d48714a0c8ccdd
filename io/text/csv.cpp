#include "io/text/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {

CsvCursor::CsvCursor(std::shared_ptr<const Source> source, std::size_t offset, char separator)
    : source_(std::move(source)), text_(source_->text), at_(offset), separator_(separator) {}

// Leaves `at_` on the separator or the line's end after the cell.
std::string_view CsvCursor::read_cell() {
  const auto ends_cell = [this](char sign) {
    return sign == separator_ || sign == '\n' || (separator_ == spaces && sign == '\t');
  };
  while (at_ < text_.size() && (text_[at_] == ' ' || (separator_ == spaces && text_[at_] == '\t')))
    ++at_;
  const std::size_t opening = at_;
  std::string quoted;
  while (at_ < text_.size() && text_[at_] == '"') {
    const std::size_t closing = text_.find('"', at_ + 1);
    if (closing == std::string::npos)
      throw InputError({source_, opening}, "", "this quote is not closed", "Close it.");
    if (at_ > opening) quoted += '"';
    quoted.append(text_, at_ + 1, closing - at_ - 1);
    at_ = closing + 1;
  }
  const std::size_t start = at_;
  while (at_ < text_.size() && !ends_cell(text_[at_])) ++at_;
  const std::string_view bare = text_.substr(start, at_ - start);
  // Every sign that plain_signs() replaces starts with one of these bytes.
  const auto typographic = [](unsigned char byte) {
    return byte == '\t' || byte == 0xC2 || byte >= 0xE2;
  };
  const bool simply_quoted = bare.empty() && start - opening == quoted.size() + 2;
  const std::string_view whole = simply_quoted ? text_.substr(opening + 1, quoted.size()) : bare;
  if ((start == opening || simply_quoted) && std::none_of(whole.begin(), whole.end(), typographic))
    return trimmed(whole);
  return trimmed(copies_.emplace_back(plain_signs(quoted.append(bare))));
}

bool CsvCursor::next() {
  cells_.clear();
  while (cells_.empty() && at_ < text_.size()) {
    // A spreadsheet's errors, such as #N/A, are cells and no comments.
    if (text_.substr(at_).starts_with("# ") || text_.substr(at_).starts_with("#\n")) {
      at_ = std::min(text_.find('\n', at_), text_.size()) + 1;
      continue;
    }
    row_ = at_;
    copies_.clear();
    do {
      cells_.push_back(read_cell());
    } while (at_++ < text_.size() && text_[at_ - 1] != '\n');
    width_ = cells_.size();
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }
  return !cells_.empty();
}

std::string_view unbracketed(std::string_view text) {
  text = trimmed(text);
  const bool wrapped = (text.starts_with('[') && text.ends_with(']')) ||
                       (text.starts_with('(') && text.ends_with(')'));
  return wrapped ? trimmed(text.substr(1, text.size() - 2)) : text;
}

std::vector<CsvRow> read_csv(const std::shared_ptr<const Source>& source, std::size_t offset,
                             char separator) {
  std::vector<CsvRow> rows;
  for (CsvCursor cursor(source, offset, separator); cursor.next();) {
    rows.push_back({cursor.offset(), {cursor.cells().begin(), cursor.cells().end()}});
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
