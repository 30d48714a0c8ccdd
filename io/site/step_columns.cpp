#include "io/site/step_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/site/water_rows.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Columns = std::vector<std::size_t>;
using Words = std::vector<std::string>;

bool is_numeral(const std::string& word) { return is_digit(word.front()); }

Words without_step(Words words) {
  std::erase_if(words, [](const std::string& word) {
    return is_numeral(word) || Heading{"", {word}, ""}.says("step stage st nd rd th");
  });
  return words;
}

bool is_result(const Heading& heading) {
  return heading.says("lugeon lugeons lu permeability conductivity k");
}

/// The sets of columns whose headings differ in a number at most, each in the order of its numbers.
std::vector<Columns> repeated_columns(const std::vector<Heading>& headings) {
  std::map<std::pair<Words, bool>, std::multimap<std::pair<std::size_t, std::string>, std::size_t>>
      sets;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const Words& words = headings[i].words;
    const auto number = std::ranges::find_if(words, is_numeral);
    const std::string digits = number != words.end() ? *number : "";
    Words name = without_step(words);
    if (name.empty() && headings[i].unit.empty()) continue;
    if (name.empty()) name.push_back(headings[i].unit);
    sets[{name, digits.empty()}].insert({{digits.size(), digits}, i});
  }
  std::vector<Columns> repeated;
  for (const auto& [name, members] : sets) {
    if (members.size() < 2) continue;
    Columns& columns = repeated.emplace_back();
    for (const auto& [number, column] : members) columns.push_back(column);
  }
  return repeated;
}

/// Zero unless both a pressure and a flow are repeated, and equally often.
std::size_t steps_in(const std::vector<Columns>& repeated, const std::vector<Heading>& headings) {
  for (const Columns& pressure : repeated) {
    const Heading& first = headings[pressure.front()];
    const auto is_flow = [&](const Columns& other) {
      const Heading& one = headings[other.front()];
      return other.size() == pressure.size() &&
             (one.measures(kinds::rate) || one.measures(kinds::volume));
    };
    if ((first.measures(kinds::pressure) || first.says("head")) &&
        std::ranges::any_of(repeated, is_flow))
      return pressure.size();
  }
  return 0;
}

}  // namespace

StepColumns::StepColumns(const TableLayout& table) : layout_(table) {
  std::vector<Columns> repeated = repeated_columns(table.headings);
  const std::size_t steps = steps_in(repeated, table.headings);
  if (steps == 0) return;
  steps_ = steps;
  std::erase_if(repeated, [steps](const Columns& columns) { return columns.size() != steps; });
  std::vector<Heading> single = table.headings;
  layout_.headings.clear();
  for (const Columns& columns : repeated) {
    for (const std::size_t column : columns) single[column] = {};
  }
  for (const Columns& columns : repeated) {
    Heading heading = table.headings[columns.front()];
    for (const std::size_t column : columns) {
      if (lower_case(table.headings[column].unit) != lower_case(heading.unit))
        throw InputError(table.header, table.headings[column].text,
                         fmt::format("its unit is not that of \"{}\"", printable(heading.text)),
                         "Give every step in one unit.");
    }
    // The result that a sheet states for the whole test comes before those of its steps.
    if (is_result(heading) && std::ranges::any_of(single, is_result)) continue;
    heading.words = without_step(heading.words);
    if (heading.words.empty() && heading.measures(kinds::pressure)) heading.words = {"pressure"};
    layout_.headings.push_back(std::move(heading));
    sources_.push_back(columns);
  }
  for (std::size_t i = 0; i < single.size(); ++i) {
    layout_.headings.push_back(single[i]);
    sources_.push_back({i});
  }
  layout_.headings.push_back(read_heading("Step"));
}

TableCells StepColumns::by_step(const TableCells& cells) const {
  if (steps_ == 1) return {cells.source, cells.offsets, cells.columns, {}};
  TableCells table{cells.source, {}, {sources_.size() + 1, std::vector<std::string_view>()}, {}};
  for (std::size_t step = 0; step < steps_; ++step)
    table.copies.push_back(std::to_string(step + 1));
  for (std::size_t row = 0; row < cells.offsets.size() && table.offsets.size() <= most_water_steps;
       ++row) {
    for (std::size_t step = 0; step < steps_; ++step) {
      const auto holds_value = [&](const Columns& columns) {
        return columns.size() > 1 && !is_missing(cells.columns[columns[step]][row]);
      };
      if (step > 0 && std::ranges::none_of(sources_, holds_value)) continue;
      table.offsets.push_back(cells.offsets[row]);
      for (std::size_t i = 0; i < sources_.size(); ++i) {
        const bool shared = sources_[i].size() == 1;
        const bool told = shared && step > 0 && is_result(layout_.headings[i]);
        table.columns[i].push_back(told ? "" : cells.columns[sources_[i][shared ? 0 : step]][row]);
      }
      table.columns.back().emplace_back(table.copies[step]);
    }
  }
  return table;
}

}  // namespace groutflow
