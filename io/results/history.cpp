#include "io/results/history.hpp"

#include <functional>

#include "models/design/water_test.hpp"
#include "models/sample_columns.hpp"

namespace groutflow {

std::vector<HistoryColumn> history_columns(const Case& c, const std::vector<Sample>& history) {
  std::vector<HistoryColumn> columns;
  const auto add = [&](const char* name, const char* units, const char* description,
                       const auto& value) {
    std::vector<double> values;
    values.reserve(history.size());
    for (const Sample& sample : history) values.push_back(std::invoke(value, sample));
    columns.push_back({name, units, description, std::move(values)});
  };
  for (const SampleColumn& one : sample_columns) {
    if (one.applies_to(c))
      add(one.name, one.units, one.description, [&one](const Sample& now) { return one.in(now); });
  }
  add("gin", "Pa m3", "pressure times injected volume; of several holes, the greatest",
      &Sample::gin);
  if (const std::optional<double> length = c.borehole.stage_length) {
    add("lugeon", "Lu", "apparent Lugeon value, not corrected for viscosity",
        [&](const Sample& now) {
          return lugeon_value(now.rate, *length, now.pressure - c.ground.water_pressure);
        });
  }
  add("limit", "1", "the pump limit that governs: 0 rate, 1 pressure, 2 GIN",
      [](const Sample& now) { return static_cast<double>(now.limit); });
  columns.back().integer = true;
  return columns;
}

}  // namespace groutflow
