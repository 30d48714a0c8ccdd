#include "io/record/diggs_stage.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/table/diggs.hpp"
#include "io/table/time_stamps.hpp"
#include "io/text/display.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow::diggs {
namespace {

/// A list of times need not give its unit. The stated length of the series then shows which it is.
std::string time_unit(const XmlNode& series, const XmlNode& list,
                      const std::vector<std::string_view>& times) {
  for (const XmlNode* holder : {&list, series.first("TimePositionList")}) {
    for (const std::string_view key : {"uom", "unit"}) {
      if (holder != nullptr && !holder->attribute(key).empty())
        return std::string(holder->attribute(key));
    }
  }
  const std::optional<double> length = measure(series.child("totalElapsedTime"), kinds::time);
  try {
    if (!length || times.empty() || is_stamp(times.back())) return "";
    const double span = read_number(times.back()).value - read_number(times.front()).value;
    for (const char* unit : {"s", "min", "h"}) {
      if (std::abs(span * column_factor(unit, kinds::time) / *length - 1) < 0.2) return unit;
    }
  } catch (const ValueError&) {  // the cell is refused where it is read
  }
  return "";
}

}  // namespace

const XmlNode& grouting_series(const XmlNode& document, const std::string& stage) {
  std::vector<std::pair<const XmlNode*, const XmlNode*>> found;
  for (const XmlNode* owner : document.all("GroutStage")) {
    for (const XmlNode* series : owner->all("InjectionTimeSeries"))
      found.emplace_back(owner, series);
  }
  if (found.empty()) {
    for (const XmlNode* series : document.all("InjectionTimeSeries"))
      found.emplace_back(series, series);
  }
  if (found.empty()) {
    throw InputError(document.where, "", "this document holds no grouting record",
                     "A DIGGS grouting record has an InjectionTimeSeries in a GroutStage.");
  }
  std::vector<const XmlNode*> named;
  std::string choices;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const auto [owner, series] = found[i];
    if (stage.empty() || lower_case(label_of(*owner)) == lower_case(stage) ||
        owner->attribute("id") == stage || series->attribute("id") == stage)
      named.push_back(series);
    if (i < 50) choices += fmt::format("{}{} ({})", i > 0 ? ", " : "", i + 1, label_of(*owner));
  }
  if (named.size() == 1) return *named.front();
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (stage == std::to_string(i + 1)) return *found[i].second;
  }
  throw InputError(
      found.front().first->where, "",
      named.empty() ? fmt::format("there is no stage \"{}\"", printable(stage))
                    : "the document holds several records",
      fmt::format("Choose one with --stage or record.stage, by number or name: {}.", choices));
}

RecordCells series_cells(const XmlNode& series, const RecordFormat& format) {
  ResultSet set = result_set(series);
  const XmlNode* list = series.first("timePositionList");
  const bool own_times = list == nullptr || !format.columns[Role::time].empty();
  RecordCells record = record_in(set.layout, format, own_times);
  record.cells = std::move(set.cells);
  record.decimal_mark = set.decimal_mark;
  if (own_times) return record;
  std::vector<std::string_view> times = words_in(*list);
  if (times.size() != record.cells.offsets.size()) {
    throw InputError(
        list->where, list->name,
        fmt::format("there are {} times for {} rows of values", times.size(),
                    record.cells.offsets.size()),
        "Export the file again: which row lacks its time or its values cannot be told.");
  }
  record.column[Role::time] = record.cells.columns.size();
  record.heading[Role::time] = {list->name, {}, time_unit(series, *list, times)};
  record.cells.columns.push_back(std::move(times));
  return record;
}

void check_take(const XmlNode& series, RecordLog& log) {
  const std::optional<double> stated = measure(series.child("totalGroutTake"), kinds::volume);
  if (!stated || log.rows.rate.empty()) return;
  const std::vector<double> take = running_integral(log.rows.time, rate_of(log.rows));
  const double sum = take.back() - take.front();
  if (std::abs(sum - *stated) <= 0.05 * std::abs(*stated)) return;
  log.warnings.push_back(
      fmt::format("{}: the flow adds up to {}, but the file states a take of {}. Check the units.",
                  log.name, display::litres(sum), display::litres(*stated)));
}

}  // namespace groutflow::diggs
