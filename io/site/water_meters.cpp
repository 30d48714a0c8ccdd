#include "io/site/water_meters.hpp"

#include <algorithm>
#include <utility>

namespace groutflow {
namespace {

bool continues_step(const WaterRow& first, const WaterRow& row) {
  const LoggedTest& a = first.test;
  const LoggedTest& b = row.test;
  if (std::tie(a.hole, a.top, a.base, first.reference) !=
      std::tie(b.hole, b.top, b.base, row.reference))
    return false;
  if (first.step || row.step) return !row.step || row.step == first.step;
  const auto pressure = [](const LoggedStep& step) {
    return step.gauge ? step.gauge : step.effective;
  };
  return !pressure(b.steps[0]) || pressure(b.steps[0]) == pressure(a.steps[0]);
}

}  // namespace

void take_meter_columns(TableLayout& table, WaterColumns& columns) {
  const auto take_pair = [&table](const auto& fits, WaterColumns::Column& start,
                                  WaterColumns::Column& end) {
    start = only_column(table, [&](const Heading& one) {
      return fits(one) && one.says("start begin beginning initial before first from");
    });
    end = only_column(table, [&](const Heading& one) {
      return fits(one) && one.says("end finish final after last stop to");
    });
    if (!start || !end || start == end) {
      start = end = std::nullopt;
      return;
    }
    table.headings[*start] = table.headings[*end] = {};
  };
  take_pair(
      [](const Heading& one) {
        return one.measures(kinds::volume) ||
               (one.unit.empty() && one.says("meter flowmeter reading"));
      },
      columns.meter_start, columns.meter_end);
  if (!columns.meter_start) return;
  take_pair([](const Heading& one) { return one.says("time") || one.measures(kinds::time); },
            columns.start_time, columns.end_time);
}

bool names_running_total(const Heading& heading) {
  return heading.says("cumulative cum total meter flowmeter reading");
}

std::vector<WaterRow> steps_between_readings(std::vector<WaterRow> rows, const Heading& meter) {
  std::vector<WaterRow> steps;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto end = std::find_if_not(first + 1, rows.end(), [first](const WaterRow& row) {
      return continues_step(*first, row);
    });
    const auto runs_back = [](const WaterRow& a, const WaterRow& b) {
      return !(a.volume && a.duration && b.volume >= a.volume && b.duration > a.duration);
    };
    const auto broken = std::adjacent_find(first, end, runs_back);
    if (end - first < 2 || broken != end) {
      throw InputError(
          (broken != end ? broken + 1 : first)->test.where, meter.text,
          broken != end ? "the meter or the time is missing here, or runs back"
                        : "this is a running total, and the step has only one reading of it",
          "Give each step's own volume, its flow, or the meter at its start and at its end.");
    }
    const WaterRow& last = *(end - 1);
    first->test.steps[0].rate = (last.volume.value_or(0) - first->volume.value_or(0)) /
                                (last.duration.value_or(1) - first->duration.value_or(0));
    steps.push_back(std::move(*first));
    first = end;
  }
  return steps;
}

}  // namespace groutflow
