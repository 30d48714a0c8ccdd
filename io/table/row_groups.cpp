#include "io/table/row_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "io/table/cell_numbers.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::size_t most_groups = 100'000;

/// Whether its whole numbers go up by one from each row to the next.
bool counts_rows(const std::vector<std::string_view>& column) {
  const auto number = [](std::string_view cell) {
    return std::strtoll(std::string(cell).c_str(), nullptr, 10);
  };
  const auto skips = [&](std::string_view a, std::string_view b) {
    return a.size() > 15 || number(a) + 1 != number(b);
  };
  return column.size() > 2 && std::ranges::adjacent_find(column, skips) == column.end();
}

void name_groups(std::vector<RowGroup>& groups) {
  for (std::size_t i = 0; i < groups.front().labels.size(); ++i) {
    const auto differs = [&](const RowGroup& one) {
      return lower_case(one.labels[i]) != lower_case(groups.front().labels[i]);
    };
    if (groups.size() > 1 && std::ranges::none_of(groups, differs)) continue;
    for (RowGroup& group : groups)
      group.name.append(group.name.empty() ? "" : "/").append(group.labels[i]);
  }
}

/// Whether the parts are among the group's labels, in their order.
bool has_labels(const RowGroup& group, const std::vector<std::string_view>& parts) {
  auto part = parts.begin();
  for (const std::string& label : group.labels) {
    if (part != parts.end() && lower_case(label) == trimmed(*part)) ++part;
  }
  return part == parts.end();
}

}  // namespace

std::vector<RowGroup> group_rows(const TableCells& cells, std::vector<std::size_t> naming) {
  std::erase_if(naming, [&cells](std::size_t column) {
    return counts_rows(cells.columns[column]) ||
           std::ranges::all_of(cells.columns[column], is_missing);
  });
  std::vector<std::string_view> labels;
  labels.reserve(naming.size());
  for (const std::size_t column : naming)
    labels.push_back(*std::ranges::find_if_not(cells.columns[column], is_missing));
  std::vector<RowGroup> groups;
  std::map<std::string, std::size_t> known;
  std::size_t current = 0;
  for (std::size_t row = 0; row < cells.offsets.size(); ++row) {
    bool changed = row == 0;
    for (std::size_t i = 0; i < naming.size(); ++i) {
      const std::string_view cell = cells.columns[naming[i]][row];
      if (cell == labels[i] || is_missing(cell)) continue;
      labels[i] = cell;
      changed = true;
    }
    if (changed) {
      RowGroup group;
      std::string key;
      for (const std::string_view label : labels)
        key.append(lower_case(group.labels.emplace_back(printable(label)))).append("\n");
      current = known.try_emplace(key, groups.size()).first->second;
      if (current == groups.size()) groups.push_back(std::move(group));
      if (groups.size() > most_groups)
        throw InputError(cells.where(row), "",
                         fmt::format("the table has more than {} stages or samples", most_groups),
                         "Split the file.");
    }
    groups[current].rows.push_back(row);
  }
  if (!groups.empty()) name_groups(groups);
  return groups;
}

std::vector<RowGroup> groups_named(const std::vector<RowGroup>& groups, std::string_view name) {
  const std::string wanted = lower_case(trimmed(name));
  std::vector<RowGroup> found;
  const auto collect = [&](const auto& matches) {
    if (found.empty()) std::ranges::copy_if(groups, std::back_inserter(found), matches);
  };
  collect([&](const RowGroup& one) { return wanted.empty() || lower_case(one.name) == wanted; });
  for (const char separator : {'\n', '/', ',', ' '})
    collect([&](const RowGroup& one) { return has_labels(one, split(wanted, separator)); });
  return found;
}

std::string listing(const std::vector<RowGroup>& groups) {
  constexpr std::size_t most_listed = 50;
  std::vector<std::string_view> names;
  for (const RowGroup& group : groups) {
    if (names.size() < most_listed) names.emplace_back(group.name);
  }
  if (groups.size() > most_listed) names.emplace_back("others");
  return listed(names, "and");
}

TableCells rows_in(const TableCells& cells, const std::vector<std::size_t>& rows) {
  TableCells part{cells.source, {}, {cells.columns.size(), std::vector<std::string_view>()}, {}};
  for (const std::size_t row : rows) {
    part.offsets.push_back(cells.offsets[row]);
    for (std::size_t i = 0; i < cells.columns.size(); ++i)
      part.columns[i].push_back(cells.columns[i][row]);
  }
  return part;
}

}  // namespace groutflow
