#include "postproc/plane_findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"

namespace groutflow {
namespace {

constexpr double fewest_cells = 10;  // across the radius of a hole's spread

TextTable hole_table(const Plane& plane, const PlaneResult& result, const RunResult& run) {
  TextTable table{"Holes", {"Hole", "From", "To", "Take", "Last pressure", "Stop"}, {}};
  for (std::size_t i = 0; i < std::min(plane.holes.size(), result.holes.size()); ++i) {
    const PlaneResult::Hole& hole = result.holes[i];
    const HoleReading& reading = reading_at_end(run, i);
    if (hole.start > hole.end) {
      table.rows.push_back({plane.holes[i].name, "", "", display::litres(0), "", "not reached"});
      continue;
    }
    table.rows.push_back({plane.holes[i].name, display::duration(hole.start),
                          display::duration(hole.end), display::litres(reading.volume),
                          display::pressure(reading.pressure),
                          std::string(name(reason_at_end(run, i)))});
  }
  return table;
}

/// Whether young grout pushes on some that is ten times as stiff.
bool may_finger(const Case& c, const Plane& plane, const RunResult& run) {
  if (c.grout.clock == Clock::elapsed && plane.holes.size() == 1) return false;
  const double youngest = c.grout.clock == Clock::age ? c.grout.hose_time : 0;
  const auto full = std::find_if(run.history.begin(), run.history.end(), [&run](const Sample& one) {
    return one.volume >= 0.99 * run.history.back().volume;
  });
  const auto stiffens = [&](const TimeLaw& law) {
    return evaluate(law, youngest + full->time).value > 10 * evaluate(law, youngest).value;
  };
  return stiffens(c.grout.consistency) || stiffens(c.grout.yield_stress);
}

/// The spread of the distances from the hole to the front, against their middle.
double out_of_round(const Hole& hole, const std::vector<Point>& front) {
  double least = infinity;
  double most = 0;
  for (const Point& point : front) {
    const double distance = std::hypot(point.x - hole.x, point.y - hole.y);
    least = std::min(least, distance);
    most = std::max(most, distance);
  }
  return front.empty() ? 0 : (most - least) / (most + least);
}

void warn_of_fingers(std::vector<std::string>& warnings, const Case& c, const Plane& plane,
                     const PlaneResult& result, const RunResult& run) {
  const double allowed = 0.02 + 0.5 * plane.grid.cell / run.history.back().radius;
  const bool fingered = plane.round()
                            ? !c.grout.steady() && !result.edge_time &&
                                  out_of_round(plane.holes.front(), result.front) > allowed
                            : may_finger(c, plane, run);
  if (!fingered) return;
  warnings.emplace_back(
      "Young grout pushes on older, stiffer grout here, and can break through it in fingers. So "
      "does "
      "real grout, but the grid has a say in where they run: try another plane.cell.");
}

}  // namespace

void add_plane_findings(Findings& findings, const Case& c, const RunResult& run) {
  if (!c.plane || !run.plane) return;
  const PlaneResult& result = *run.plane;
  const auto span = [](double low, double high) {
    return fmt::format("{} to {}", display::metres(low), display::metres(high));
  };
  std::vector<std::vector<std::string>>& rows = findings.tables.front().rows;
  rows.insert(rows.begin() + 2,
              {{"Grouted area", display::number(result.area) + " m2"},
               {"Extent along x", span(result.extent.x_min, result.extent.x_max)},
               {"Extent along y", span(result.extent.y_min, result.extent.y_max)}});
  if (c.plane->holes.size() > 1 || c.plane->holes.front().stop)
    findings.tables.push_back(hole_table(*c.plane, result, run));
  if (!result.remaining_flow) return;
  findings.answer.push_back(
      result.closed()
          ? "The curtain is closed: no way is left for water between the outermost holes."
          : fmt::format("The curtain is not closed: between the outermost holes, {} of the "
                        "water's flow across the row is left.",
                        display::percent(*result.remaining_flow)));
}

void add_plane_warnings(std::vector<std::string>& warnings, const Case& c, const RunResult& run) {
  if (!c.plane || !run.plane) return;
  const Plane& plane = *c.plane;
  const PlaneResult& result = *run.plane;
  if (result.edge_time)
    warnings.push_back(fmt::format(
        "The grout reached the edge of the plane after {}. The edge is a wall, so from then on the "
        "spread is not that of a wider joint. Give a greater plane.size.",
        display::duration(*result.edge_time)));
  const std::vector<HoleReading>& holes = run.history.back().holes;
  const auto taking = std::count_if(holes.begin(), holes.end(),
                                    [](const HoleReading& hole) { return hole.volume > 0; });
  const double cells = run.history.back().radius /
                       std::sqrt(std::max(static_cast<double>(taking), 1.0)) / plane.grid.cell;
  if (cells < fewest_cells)
    warnings.push_back(
        fmt::format("The spread from a hole is only {} cells in radius, and may be off by a few "
                    "per cent. Give a finer plane.cell.",
                    display::number(cells, 2)));
  if (plane.correlation_length.value_or(infinity) < 2 * plane.grid.cell)
    warnings.emplace_back(
        "The correlation length is under two cells, so the grid does not resolve the roughness. "
        "Give a finer plane.cell.");
  warn_of_fingers(warnings, c, plane, result, run);
}

}  // namespace groutflow
