#include "postproc/plane_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "models/hole_case.hpp"
#include "models/surface/heave.hpp"
#include "postproc/hole_warnings.hpp"
#include "postproc/moment.hpp"

namespace groutflow {
namespace {

constexpr double fewest_cells = 10;        // across the radius of a hole's spread
constexpr double fewest_jacked_cells = 8;  // the same for an elastic joint's opening
/// If the aperture varies by more than this from cell to cell, the take in the rough joints of
/// docs/verification/plane.md can be out by over 1 %.
constexpr double greatest_aperture_variation = 0.12;

TextTable hole_table(const Case& c, const Plane& plane, const PlaneResult& result,
                     const RunResult& run) {
  TextTable table{
      "Holes", {"Hole", "From", "To", "Take", "Radius", "Last pressure", "GIN", "Stop"}, {}};
  for (std::size_t i = 0; i < std::min(plane.holes.size(), result.holes.size()); ++i) {
    const PlaneResult::Hole& hole = result.holes[i];
    const HoleReading& reading = reading_at_end(run, i);
    if (hole.start > hole.end) {
      table.rows.push_back(
          {plane.holes[i].name, "", "", display::litres(0), "", "", "", "not reached"});
      continue;
    }
    table.rows.push_back({plane.holes[i].name, moment(c, hole.start), moment(c, hole.end),
                          display::litres(reading.volume),
                          reading.radius > 0 ? display::metres(reading.radius) : "",
                          display::pressure(reading.pressure), display::gin(reading.gin()),
                          std::string(name(reason_at_end(run, i)))});
  }
  return table;
}

/// Whether, before 99 % of its take was in, a hole pumped into a body of grout whose oldest part
/// had over ten times the consistency or the yield stress of the fresh grout.
bool meets_stiffer_grout(const Grout& grout, const RunResult& run, std::size_t hole) {
  const double start = run.plane.value().holes[hole].start;
  const double take = run.history.back().holes[hole].volume;
  for (const Sample& sample : run.history) {
    const HoleReading& reading = sample.holes[hole];
    const double fresh = grout.clock == Clock::age ? grout.hose_time : sample.time - start;
    const auto stiffer = [&](const TimeLaw& law) {
      return evaluate(law, reading.oldest_age).value > 10 * evaluate(law, fresh).value;
    };
    if (reading.rate > 0 && (stiffer(grout.consistency) || stiffer(grout.yield_stress)))
      return true;
    if (reading.volume >= 0.99 * take) break;
  }
  return false;
}

/// Returns (max - min) / (max + min) of the distances from a hole to its own part of the front. A
/// point of the front belongs to the hole that is nearest in units of that hole's spread radius.
double out_of_round(const Plane& plane, const RunResult& run, std::size_t hole) {
  const std::vector<HoleReading>& readings = run.history.back().holes;
  double least = infinity;
  double most = 0;
  for (const Point& point : run.plane.value().front) {
    const auto distance = [&](std::size_t i) {
      return std::hypot(point.x - plane.holes[i].x, point.y - plane.holes[i].y);
    };
    bool own = true;
    for (std::size_t i = 0; i < readings.size() && own; ++i)
      own = readings[i].volume == 0 ||
            distance(i) * readings[hole].radius >= distance(hole) * readings[i].radius;
    if (!own) continue;
    least = std::min(least, distance(hole));
    most = std::max(most, distance(hole));
  }
  return most > 0 ? (most - least) / (most + least) : 0;
}

/// Warns of viscous fingering. Where the spread should be circular, fingers are detected from the
/// shape of the front. Elsewhere only their cause can be detected: fresh grout displacing stiffer
/// grout.
std::optional<HoleWarning> fingers(const Case& c, const Case& alone, const RunResult& run,
                                   std::size_t hole) {
  const Plane& plane = c.plane.value();
  const HoleReading& last = run.history.back().holes[hole];
  const bool round = alone.plane.value().round() && last.holes_in_body == 1;
  const double allowed = 0.02 + 0.5 * plane.grid.cell / last.radius;
  const bool fingered = round ? c.grout.varies_with_age() && !run.plane.value().edge_time &&
                                    out_of_round(plane, run, hole) > allowed
                              : meets_stiffer_grout(c.grout, run, hole);
  if (!fingered && run.plane.value().holes[hole].kept_round)
    return HoleWarning{
        "Young grout pushes on older, stiffer grout here. The run keeps the spread round while it "
        "meets nothing, but real grout can break through in fingers, which reach further.",
        0};
  if (!fingered) return std::nullopt;
  return HoleWarning{
      "Young grout pushes on older, stiffer grout here, and can break through it in fingers. So "
      "does real grout, but the grid affects where they run: try another plane.cell.",
      last.volume};
}

/// Rounds down, so that a number under a limit is never shown as that limit.
std::string shown_cells(double cells) {
  return display::number(cells < 1 ? cells : std::floor(10 * cells) / 10, 2);
}

/// Warns if a spread is too few cells in radius. For holes that share a body of grout, the radius
/// is that of a disc with an equal share of the body's area.
std::optional<HoleWarning> coarse_cells(const Plane& plane, const HoleReading& last) {
  const double radius =
      last.holes_in_body > 1 ? last.body_radius / std::sqrt(last.holes_in_body) : last.radius;
  const double cells = radius / plane.grid.cell;
  if (cells >= fewest_cells) return std::nullopt;
  return HoleWarning{
      fmt::format("The spread from a hole is only {} cells in radius, and may be off by a few "
                  "per cent. Give a finer plane.cell.",
                  shown_cells(cells)),
      -cells};
}

std::optional<HoleWarning> obstructed(const PlaneResult::Hole& hole) {
  if (!hole.obstructed) return std::nullopt;
  return HoleWarning{
      "The joint is shut within two cells of the hole, where the grid does not resolve it. The "
      "pressure or the take may be off by several per cent. Give a finer plane.cell.",
      0};
}

std::optional<std::string> coarse_joint(const Plane& plane, const PlaneResult& result) {
  if (plane.correlation_length.value_or(infinity) < 2 * plane.grid.cell)
    return "The correlation length is under two cells, so the grid does not resolve the roughness. "
           "Give a finer plane.cell.";
  if (result.aperture_variation <= greatest_aperture_variation) return std::nullopt;
  // The variation is proportional to the cell size in a smooth random field, and to its square root
  // in an aperture map with steps.
  const double finer = std::pow(0.9 * greatest_aperture_variation / result.aperture_variation,
                                plane.correlation_length ? 1 : 2);
  return fmt::format(
      "The cell is too coarse for this joint: the aperture changes by {} from one cell to the "
      "next, "
      "so the take may be off by a per cent or more. Give a plane.cell of {} or less.",
      display::percent(result.aperture_variation), display::metres(finer * plane.grid.cell));
}

std::optional<std::string> narrow_tongue(const PlaneResult& result) {
  if (result.rivulet_share < 0.1) return std::nullopt;
  return fmt::format(
      "{} of the grout slides down the joint in tongues that are narrower than a cell or two. "
      "Their "
      "width, and the pressure at a hole that feeds them, are rough. Give a finer plane.cell.",
      display::percent(result.rivulet_share));
}

std::optional<std::string> near_surface(const Case& c, const RunResult& run) {
  const Plane& plane = c.plane.value();
  if (!c.ground.depth) return std::nullopt;
  const double least = Burial(*c.ground.depth, plane.dip).depth(run.plane.value().extent.x_min);
  if (least <= 0)
    return fmt::format(
        "The joint comes up to the surface at x = {}, and the grout has reached it. Real grout "
        "would leak out there. The run lets it flow on, and counts no heave or uplift above the "
        "surface.",
        display::metres(-*c.ground.depth / std::sin(plane.dip)));
  if (least >= 2 * plane.grid.cell || run.peak(&GroundResponse::heave) == 0) return std::nullopt;
  return fmt::format(
      "The grout is only {} deep, which is under two cells, so the greatest heave may be too low. "
      "Give a finer plane.cell.",
      display::metres(least));
}

std::optional<std::string> small_opening(const Case& c, const Plane& plane, const RunResult& run) {
  const double cells = run.peak_jacked_radius() / plane.grid.cell;
  const bool on_grid = run.newton_iterations > 0;
  if (!c.fracture.non_local() || c.splits() || !on_grid || cells == 0 ||
      cells >= fewest_jacked_cells)
    return std::nullopt;
  return fmt::format(
      "The jacked area is only {} cells in radius, so the opened volume, the heave and the extra "
      "take "
      "may be off by a tenth or more. Give a finer plane.cell.",
      shown_cells(cells));
}

/// The aperture then falls steeply within the front's own cells: docs/verification/plane.md.
std::optional<std::string> jacked_to_front(const Case& c, const Plane& plane,
                                           const RunResult& run) {
  const Sample& last = run.history.back();
  const bool on_grid = run.newton_iterations > 0;
  if (!c.fracture.non_local() || c.splits() || !on_grid || last.jacked_radius == 0 ||
      std::abs(last.radius - last.jacked_radius) > 2 * plane.grid.cell)
    return std::nullopt;
  return "The joint is jacked to within two cells of the grout's front, so the front may be off by "
         "a "
         "cell. Give a finer plane.cell.";
}

std::optional<std::string> crowded_cracks(const Case& c, const Plane& plane) {
  for (auto hole = plane.holes.begin(); hole != plane.holes.end() && c.cracks(); ++hole) {
    for (auto other = plane.holes.begin(); other != hole; ++other) {
      if (std::hypot(hole->x - other->x, hole->y - other->y) < fewest_cells * plane.grid.cell)
        return fmt::format(
            "Holes {} and {} are under {} cells apart, so the highest pressure of their first "
            "moments "
            "may be missed. Give a finer plane.cell.",
            other->name, hole->name, fewest_cells);
    }
  }
  return std::nullopt;
}

std::optional<std::string> at_edge(const Case& c, const PlaneResult& result) {
  if (!result.edge_time) return std::nullopt;
  if (c.fracture.non_local() && !c.splits())
    return fmt::format(
        "The grout, or the opening ahead of it, reached the edge of the plane after {}. No grout "
        "crosses the edge and the walls are held shut beyond it, so from then on the opening and "
        "the "
        "spread are not those of a wider joint. Give a greater plane.size.",
        moment(c, *result.edge_time));
  return fmt::format(
      "The grout reached the edge of the plane after {}. No grout crosses the edge, so from then "
      "on "
      "the spread is not that of a wider joint. Give a greater plane.size.",
      moment(c, *result.edge_time));
}

std::optional<std::string> dipping_crack(const Case& c, const Plane& plane) {
  if (!c.cracks() || plane.dip == 0 || plane.water_gradient[0] != 0) return std::nullopt;
  return "The normal stress is taken to rise down the dip only as the water's pressure does. "
         "In real ground it rises faster, so a crack may climb towards the surface where this one "
         "sinks. Give the rest of its gradient as plane.water_gradient.";
}

std::optional<std::string> wavering_rate(const Case& c, const RunResult& run) {
  if (!c.cracks() || run.stop_reason != StopReason::rate) return std::nullopt;
  return "A low rate into an elastic crack wavers as the front crosses the cells, so stop.rate may "
         "have ended the run far too soon. Give a stop.rate_duration of some minutes, and try a "
         "finer plane.cell.";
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
  const Hole& first = c.plane->holes.front();
  if (c.plane->holes.size() > 1 || first.stop || first.injection || first.delay > 0)
    findings.tables.push_back(hole_table(c, *c.plane, result, run));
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
  WorstHole coarse;
  WorstHole fingered;
  WorstHole shut;
  for (std::size_t hole = 0; hole < plane.holes.size(); ++hole) {
    const HoleReading& last = run.history.back().holes[hole];
    if (last.volume == 0) continue;
    const Case alone = hole_case(c, hole);
    coarse.add(alone, coarse_cells(plane, last));
    shut.add(alone, obstructed(result.holes[hole]));
    fingered.add(alone, fingers(c, alone, run, hole));
  }
  for (const auto& warning :
       {at_edge(c, result), crowded_cracks(c, plane), small_opening(c, plane, run),
        jacked_to_front(c, plane, run), coarse.text(c), fingered.text(c), shut.text(c),
        near_surface(c, run), coarse_joint(plane, result), narrow_tongue(result),
        dipping_crack(c, plane), wavering_rate(c, run)}) {
    if (warning) warnings.push_back(*warning);
  }
}

}  // namespace groutflow
