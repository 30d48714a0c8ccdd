#include "io/table/ags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/csv.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

struct GroupStart {
  std::string name;  ///< in lower case
  bool fourth = false;
};

/// The group that a line opens in either edition, if it opens one.
std::optional<GroupStart> group_opened_by(std::string_view line) {
  const std::string_view start = trimmed(line).substr(0, 40);
  if (start.find_first_of("*Gg") > 1) return std::nullopt;
  std::string plain = lower_case(start);
  std::erase_if(plain, [](char one) { return one == '"' || one == ' ' || one == '?'; });
  const std::size_t name = plain.starts_with("**") ? 2 : (plain.starts_with("group,") ? 6 : 0);
  if (name == 0) return std::nullopt;
  return GroupStart{plain.substr(name, plain.find(',', name) - name), name == 6};
}

/// Builds a group from its rows in either edition. AGS 3 breaks long lines, and marks what
/// continues them.
class GroupBuilder {
 public:
  GroupBuilder(const Location& where, bool fourth)
      : group_{{where, 0, ',', {}}, {where.source, {}, {}, {}}}, fourth_(fourth) {}

  void add(const CsvCursor& row) {
    std::vector<std::string_view> cells = row.cells();
    const std::string tag = lower_case(cells.front());
    if (fourth_) cells.erase(cells.begin());
    if (fourth_ ? tag == "heading" : tag.starts_with('*') && group_.cells.offsets.empty()) {
      add_headings(cells, row);
    } else if ((fourth_ && tag == "unit") || tag == "<units>" || more_units_) {
      add_units(cells, row);
    } else if (!fourth_ || tag == "data") {
      add_values(cells, row, tag == "<cont>");
    }
  }

  AgsGroup finish() { return std::move(group_); }

 private:
  void add_headings(const std::vector<std::string_view>& cells, const CsvCursor& row) {
    if (!group_.cells.offsets.empty() ||
        group_.layout.headings.size() + cells.size() > most_table_columns)
      refuse(row);
    for (const std::string_view cell : cells)
      group_.layout.headings.push_back(
          {std::string(cell.substr(std::min(cell.find_first_not_of("*?"), cell.size()))), {}, {}});
    group_.cells.columns.resize(group_.layout.headings.size());
  }

  void add_units(const std::vector<std::string_view>& cells, const CsvCursor& row) {
    std::vector<Heading>& headings = group_.layout.headings;
    for (std::size_t i = 0; i < cells.size() && units_ + i < headings.size(); ++i)
      headings[units_ + i].unit = cells[i];
    const std::string_view line =
        std::string_view(group_.cells.source->text).substr(row.offset(), row.end() - row.offset());
    units_ += row.width() - 1;
    more_units_ = !fourth_ && trimmed(line).ends_with(',') && units_ < headings.size();
  }

  void add_values(const std::vector<std::string_view>& cells, const CsvCursor& row,
                  bool continues) {
    TableCells& table = group_.cells;
    if (cells.size() > table.columns.size() || (continues && table.offsets.empty()) ||
        row.width() < table.columns.size() ||
        table.offsets.size() * table.columns.size() > most_table_rows)
      refuse(row);
    if (!continues) table.offsets.push_back(row.offset());
    for (std::size_t i = continues ? 1 : 0; i < table.columns.size(); ++i) {
      std::vector<std::string_view>& column = table.columns[i];
      column.resize(table.offsets.size());
      if (i < cells.size() && !cells[i].empty() && column.back().size() < 4096)
        column.back() = table.copies.emplace_back(fmt::format("{}{}", column.back(), cells[i]));
    }
  }

  [[noreturn]] static void refuse(const CsvCursor& row) {
    throw InputError(row.where(), "", "this row does not fit its group's headings",
                     "Mend it, or export the file again.");
  }

  AgsGroup group_;
  bool fourth_;
  std::size_t units_ = 0;
  bool more_units_ = false;
};

}  // namespace

std::optional<std::size_t> AgsGroup::column(std::string_view heading) const {
  for (std::size_t i = 0; i < layout.headings.size(); ++i) {
    if (lower_case(layout.headings[i].text) == lower_case(heading)) return i;
  }
  return std::nullopt;
}

bool is_ags(std::string_view text) {
  const std::vector<std::string_view> lines = split(text.substr(0, 4096), '\n');
  return std::any_of(lines.begin(), lines.end(), [](std::string_view line) {
    const std::optional<GroupStart> group = group_opened_by(line);
    return group && group->name.size() == 4 && trimmed(line).find_first_of("\"G") == 0;
  });
}

std::optional<AgsGroup> read_ags_group(const std::shared_ptr<const Source>& source,
                                       std::string_view name, std::string_view heading) {
  const std::string_view text = source->text;
  const auto line_at = [text](std::size_t at) { return text.substr(at, text.find('\n', at) - at); };
  // The first group sets the edition. In AGS 3, a row of the dictionary may start with "GROUP".
  std::optional<bool> fourth;
  const auto opened_at = [&](std::size_t at) -> std::optional<std::string> {
    const std::optional<GroupStart> group = group_opened_by(line_at(at));
    if (group && !fourth) fourth = group->fourth;
    return group && group->fourth == fourth ? std::optional(group->name) : std::nullopt;
  };
  const std::string wanted = lower_case(name);
  std::optional<std::size_t> start;
  for (std::size_t at = 0; at < text.size(); at += line_at(at).size() + 1) {
    if (opened_at(at) != wanted) continue;
    const std::string_view part = text.substr(at, text.find("\n\"**", at) - at);
    if (!heading.empty() && fourth == false &&
        lower_case(part).find(lower_case(heading)) == std::string::npos)
      continue;
    if (start)
      throw InputError({source, at}, name, "this group stands twice in the file",
                       "If two files were joined, read them one at a time.");
    start = at;
  }
  if (!start) return std::nullopt;
  GroupBuilder builder({source, *start}, fourth.value_or(false));
  for (CsvCursor row(source, *start + line_at(*start).size() + 1, ',');
       row.next() && !opened_at(row.offset());)
    builder.add(row);
  return builder.finish();
}

}  // namespace groutflow
