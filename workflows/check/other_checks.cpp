#include <fmt/format.h>

#include <algorithm>

#include "io/map/aperture_map.hpp"
#include "io/rheometer/flow_curves.hpp"
#include "io/text/display.hpp"
#include "workflows/check/kinds.hpp"
#include "workflows/design/design.hpp"

// The checks of water tests, flow curves and maps.
namespace groutflow {

TextTable column_table(const ReadColumns& columns, Json& json) {
  TextTable table{"Columns", {"Read as", "Heading", "Unit"}, {}};
  for (const ReadColumn& one : columns) {
    table.rows.push_back({one.what, one.heading, one.unit});
    json["columns"].push_back(
        {{"read_as", one.what}, {"heading", one.heading}, {"unit", one.unit}});
  }
  return table;
}

FileCheck check_water_tests(const FileToCheck& file, const FileReader& read) {
  std::vector<std::string> overrides;
  const FileOptions& options = file.options;
  const std::string rate_unit = options.units.contains("rate") ? options.units.at("rate") : "";
  for (const auto& [key, value] : {std::pair{"sheet", options.sheet},
                                   {"hole", options.stage},
                                   {"decimal_mark", options.decimal_mark},
                                   {"rate_unit", rate_unit}}) {
    if (!value.empty())
      overrides.push_back(text_assignment(fmt::format("water_test.{}", key), value));
  }
  overrides.insert(overrides.end(), file.overrides.begin(), file.overrides.end());
  Design answers = design(load_water_tests(file.path, overrides, read));
  if (!options.columns.empty() || options.units.size() > (rate_unit.empty() ? 0U : 1U))
    answers.warnings.emplace_back(
        "Water tests are read by their headings, so --column has no effect, and --unit only on the "
        "rate.");
  Findings findings = findings_of(answers);
  findings.answer.insert(findings.answer.begin(),
                         fmt::format("{} holds water tests.", printable(file.path.string(), 4096)));
  Json json{{"kind", "water-tests"}};
  ReadColumns columns;
  for (const WaterResult& result : answers.water) {
    const auto& own = result.test.logged.columns;
    for (const ReadColumn& one : own ? *own : ReadColumns()) {
      if (std::ranges::count(columns, one) == 0) columns.push_back(one);
    }
  }
  if (!columns.empty())
    findings.tables.insert(findings.tables.begin(), column_table(columns, json));
  const Json tests = Json::parse(json_design(answers)).at("water_test");
  for (const char* list : {"tests", "skipped"}) json[list] = tests.at(list);
  return {std::move(findings), printed_json(std::move(json), answers.warnings), answers.warnings};
}

FileCheck check_flow_curves(const std::shared_ptr<const Source>& source, const FileToCheck& file,
                            std::vector<std::string> warnings) {
  const FlowCurveFile read = read_flow_curves(source, flow_curve_format(file.options), warnings);
  Json json{{"kind", "flow-curves"}};
  const TextTable columns = column_table(read.columns, json);
  TextTable curves{"Curves", {"Age", "Points", "Shear rates", "Shear stresses"}, {}};
  for (const FlowCurve& curve : read.curves) {
    const auto [slowest, fastest] = std::ranges::minmax(curve.points, {}, &Point::x);
    const auto [least, most] = std::ranges::minmax(curve.points, {}, &Point::y);
    curves.rows.push_back(
        {curve.age ? display::duration(*curve.age) : "-", std::to_string(curve.points.size()),
         fmt::format("{} to {} 1/s", display::number(slowest.x), display::number(fastest.x)),
         fmt::format("{} to {} Pa", display::number(least.y), display::number(most.y))});
    json["curves"].push_back({{"age", or_null(curve.age)},
                              {"points", curve.points.size()},
                              {"rates", {slowest.x, fastest.x}},
                              {"stresses", {least.y, most.y}}});
  }
  return {{{fmt::format("{} holds flow curves. groutflow rheology fits them.",
                        printable(source->name, 4096))},
           {columns, curves}},
          printed_json(std::move(json), warnings),
          warnings};
}

FileCheck check_map(const FileToCheck& file) {
  // The name of a sheet serves for that of a dataset.
  const MapSource map = open_map({file.path, file.options.sheet, file.options.sheet});
  const MapSummary summary = summarise_map(map);
  const auto length = [](double value, std::optional<double> unit) {
    return unit ? display::millimetres(value * *unit) : display::number(value);
  };
  const double cells = 1.0 * summary.columns * summary.rows;
  const TextTable table{
      "Map",
      {},
      {{"Cells", fmt::format("{} along x, {} along y", summary.columns, summary.rows)},
       {"Width of a cell",
        map.cell ? length(*map.cell, map.cell_unit) : "not stated: give plane.map.cell"},
       {"Unit", map.unit ? display::millimetres(*map.unit) : "not stated: give plane.map.unit"},
       {"Contacts",
        fmt::format("{} ({})", cells - summary.open, display::percent(1 - summary.open / cells))},
       {"Least aperture", length(summary.least, map.unit)},
       {"Mean aperture", length(summary.mean, map.unit)},
       {"Greatest aperture", length(summary.greatest, map.unit)}}};
  const Json json{{"kind", "map"},
                  {"cells", {summary.columns, summary.rows}},
                  {"cell", or_null(map.cell)},
                  {"cell_unit", or_null(map.cell_unit)},
                  {"unit", or_null(map.unit)},
                  {"contacts", static_cast<std::size_t>(cells - summary.open)},
                  {"least", summary.least},
                  {"mean", summary.mean},
                  {"greatest", summary.greatest}};
  return {{{fmt::format("{} is an aperture map.", printable(file.path.string(), 4096))}, {table}},
          printed_json(json, summary.warnings),
          summary.warnings};
}

}  // namespace groutflow
