#include "io/record/diggs_stage.hpp"

#include <fmt/format.h>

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
  for (const XmlNode* holder :
       {&list, series.first("TimePositionList"), series.first("TimeIntervalList")}) {
    if (holder == nullptr) continue;
    if (const std::string_view factor = holder->attribute("factor");
        !factor.empty() && factor != "0")
      throw InputError(holder->where, holder->name, "times with a radix and a factor are not read",
                       "Give them in plain seconds or minutes.");
    for (const std::string_view key : {"uom", "unit"}) {
      if (!holder->attribute(key).empty()) return std::string(holder->attribute(key));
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

std::vector<Series> all_series(const XmlNode& document) {
  std::vector<Series> found;
  for (const XmlNode* owner : document.all("GroutStage")) {
    for (const XmlNode* series : owner->all("InjectionTimeSeries"))
      found.push_back({owner, series, label_of(*owner)});
  }
  if (found.empty()) {
    for (const XmlNode* series : document.all("InjectionTimeSeries"))
      found.push_back({series, series, label_of(*series)});
  }
  if (found.empty()) {
    throw InputError(document.where, "", "this document holds no grouting record",
                     "A DIGGS grouting record has an InjectionTimeSeries in a GroutStage.");
  }
  return found;
}

Series chosen_series(const XmlNode& document, const std::string& stage) {
  const std::vector<Series> found = all_series(document);
  std::vector<Series> named;
  std::string choices;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Series& one = found[i];
    if (stage.empty() || lower_case(one.name) == lower_case(stage) ||
        one.owner->attribute("id") == stage || one.element->attribute("id") == stage)
      named.push_back(one);
    if (i < 50) choices += fmt::format("{}{} ({})", i > 0 ? ", " : "", i + 1, one.name);
  }
  if (named.size() == 1) return named.front();
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (stage == std::to_string(i + 1)) return found[i];
  }
  throw InputError(
      found.front().owner->where, "",
      named.empty() ? fmt::format("there is no stage \"{}\"", printable(stage))
                    : "the document holds several records",
      fmt::format("Choose one with --stage or record.stage, by number or name: {}.", choices));
}

RecordCells series_cells(const XmlNode& series, const RecordFormat& format,
                         std::vector<std::string>& warnings) {
  ResultSet set = result_set(series);
  const XmlNode* list = series.first("timePositionList");
  if (list == nullptr) list = series.first("timeIntervalList");
  const bool own_times = list == nullptr || !format.columns[Role::time].empty();
  RecordCells record = record_in(set.layout, format, own_times, warnings);
  record.cells = std::move(set.cells);
  record.decimal_mark = set.decimal_mark;
  record.volume_by_interval = record.heading[Role::volume].answers_to("grout_volume");
  record.stated_take = measure(series.child("totalGroutTake"), kinds::volume);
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
  if (!stated || (log.rows.rate.empty() && log.rows.volume.empty())) return;
  const std::vector<double> take = running_integral(log.rows.time, rate_of(log.rows));
  const double sum = take.back() - take.front();
  if (std::abs(sum - *stated) <= 0.05 * std::abs(*stated)) return;
  log.warnings.push_back(
      fmt::format("{}: the flow adds up to {}, but the file states a take of {}. Check the units.",
                  log.name, display::litres(sum), display::litres(*stated)));
}

}  // namespace groutflow::diggs
