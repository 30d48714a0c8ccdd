#include "solver/planar/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/hole_case.hpp"
#include "solver/petsc/memory.hpp"
#include "solver/planar/diagnostics.hpp"
#include "solver/planar/regridding.hpp"
#include "solver/radial/solve.hpp"

namespace groutflow::planar {
namespace {

// Rough bytes for each cell. A wet cell counts twice: as one of the grid, and as wet.
constexpr double per_cell_of_map = 24;    // of the whole plane, where the joint is uneven
constexpr double per_cell_of_grid = 330;  // wet or dry
constexpr double per_wet_cell = 1000;
constexpr double per_cell_of_water_flow = 500;  // across a curtain, at the end
/// Walls that deform and grout that slides need more fields, the age clock a second matrix, and
/// elastic walls the FFT's window.
constexpr double factor_for_more_fields = 1.5;

struct CellCounts {
  double grid = 0;
  double wet = 0;
};

double bytes_for(const Case& c, const CellCounts& cells) {
  const Plane& plane = c.plane.value();
  const auto whole = static_cast<double>(plane.grid.whole().cells());
  const bool more = c.fracture.deforms() || plane.dip > 0 || c.grout.clock == Clock::age;
  const double factor = more ? factor_for_more_fields : 1;
  const double solve = factor * (per_cell_of_grid * cells.grid + per_wet_cell * cells.wet);
  const double water_flow = is_curtain(c) ? per_cell_of_water_flow * whole : 0;
  return std::max(solve, water_flow) + (plane.apertures ? per_cell_of_map * whole : 0);
}

/// How far one hole's grout goes in an even, level joint, by a coarse radial run.
double expected_radius(const Case& c, std::size_t hole) {
  const PlaneGrid& grid = c.plane.value().grid;
  const double across = grid.cell * std::hypot(grid.columns, grid.rows);
  Case alone = bare(hole_case(c, hole));
  alone.plane.reset();
  alone.stop = hole_case(c, hole).stop;
  alone.stop.radius = std::min(alone.stop.radius.value_or(infinity), across);
  alone.numerics = {.cells = 12, .tolerance = 1e-3, .step_fraction = {}, .estimate_error = false};
  const RunResult run = solve_radial(alone, Ranks::alone());
  return completed(run.stop_reason) ? run.history.back().radius : across;
}

CellCounts expected_cells(const Case& c) {
  constexpr double margin = 1.15;  // on the radius: the grid leads the grout, and may not be round
  const Plane& plane = c.plane.value();
  Window extent = first_extent(c);
  double wet = 0;
  for (std::size_t hole = 0; hole < plane.holes.size(); ++hole) {
    const double radius = expected_radius(c, hole);
    extent = extent.joined(
        plane.grid.window_round(plane.holes[hole].x, plane.holes[hole].y, margin * radius));
    wet += pi * std::pow(radius / plane.grid.cell, 2);
  }
  const auto cells = static_cast<double>(extent.cells());
  return {cells, std::min(wet, cells)};
}

}  // namespace

std::optional<MemoryShortage> memory_shortage(const Case& c, const Ranks& ranks) {
  const PlaneGrid& grid = c.plane.value().grid;
  const double each = memory_per_rank(ranks);
  const double available = each * ranks.size();
  const auto whole = static_cast<double>(grid.whole().cells());
  if (bytes_for(c, {whole, whole}) <= available) return std::nullopt;
  const double needed = bytes_for(c, expected_cells(c));
  if (needed <= available) return std::nullopt;
  const double ratio = 1.1 * needed / std::max(available, 1e6);
  return MemoryShortage{
      fmt::format("this run needs about {:.3g} GB of memory, and {:.3g} GB are free to its {}",
                  needed / 1e9, available / 1e9,
                  ranks.size() == 1 ? "one rank" : fmt::format("{} ranks", ranks.size())),
      fmt::format(
          "Give a cell of {:.3g} m or more, or {} ranks that each have {:.3g} GB to themselves.",
          grid.cell * std::sqrt(ratio), std::ceil(ratio * ranks.size()), each / 1e9)};
}

}  // namespace groutflow::planar
