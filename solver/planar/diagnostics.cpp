#include "solver/planar/diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/planar/elastic/level_set.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

/// Whether a cell is in a rivulet: a stream of sliding grout too narrow to fill this cell or any of
/// its neighbours.
bool in_rivulet(const Domain& domain, const State& state, std::size_t k) {
  if (!domain.allows_sliding() || state.full[k] > 0 || state.fill[k] < 0.01) return false;
  return std::ranges::none_of(domain.grid.neighbours(k),
                              [&](std::size_t other) { return state.full[other] > 0; });
}

/// Adds the measures of how well the grid resolves the joint and the grout.
void add_resolution(const Domain& domain, const State& state, PlaneResult& result) {
  std::array<double, 3> sums{};  // edges, their squared changes, and the grout in rivulets
  domain.grid.for_owned([&](std::size_t k) {
    if (in_rivulet(domain, state, k)) sums[2] += state.volume[k];
    if (state.volume[k] <= 0 || !domain.plane.apertures) return;
    for (const std::size_t other : domain.grid.neighbours(k)) {
      if (!domain.admits(other)) continue;
      sums[0] += 1;
      sums[1] += std::pow(std::log(domain.aperture[other] / domain.aperture[k]), 2);
    }
  });
  domain.grid.ranks().sum(sums);
  result.aperture_variation = sums[0] > 0 ? std::sqrt(sums[1] / sums[0]) : 0;
  result.rivulet_share = sums[2] > 0 ? sums[2] / state.injected() : 0;
}

/// Where the front crosses a partly filled cell or meets a shut one, along the line on which the
/// pressure falls most.
std::optional<Point> front_point(const Domain& domain, const State& state, std::size_t k) {
  const bool round_hole = state.available_area[k] == 0 && domain.admits(k);
  if (state.full[k] > 0 || round_hole) return std::nullopt;
  const Grid& grid = domain.grid;
  std::optional<std::size_t> behind;
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t other = grid.neighbours(k)[side];
    if (state.full[other] > 0 &&
        (!behind || state.pressure[other] > state.pressure[grid.neighbours(k)[*behind]]))
      behind = side;
  }
  if (!behind) return std::nullopt;
  const double back = (0.5 - std::clamp(state.fill[k], 0.0, 1.0)) * grid.shape().cell;
  return Point{grid.x(k) + back * Grid::directions[*behind][0],
               grid.y(k) + back * Grid::directions[*behind][1]};
}

/// This rank's points on the front.
std::vector<Point> front_points(const Domain& domain, const State& state) {
  if (domain.cracks()) return front_crossings(domain, state.distance);
  const Grid& grid = domain.grid;
  std::vector<Point> points;
  grid.for_owned([&](std::size_t k) {
    const std::optional<Point> point =
        in_rivulet(domain, state, k) ? Point{grid.x(k), grid.y(k)} : front_point(domain, state, k);
    if (point) points.push_back(*point);
  });
  return points;
}

}  // namespace

double zone_pressure(const Domain& domain, const State& state, std::size_t hole, double distance,
                     double ring_distance, double ring_pressure) {
  const double hole_radius = domain.definition.borehole.radius;
  const LocalAperture<0> walls =
      domain.walls(state.holes[hole].compliance, domain.wells[hole].aperture);
  return walls.interpolate(state.holes[hole].pressure, ring_pressure,
                           std::log(std::max(distance, hole_radius) / hole_radius) /
                               std::log(ring_distance / hole_radius));
}

bool touches_edge(const Domain& domain, const State& state) {
  const Grid& grid = domain.grid;
  bool touches = false;
  grid.for_owned([&](std::size_t k) {
    const bool reached =
        state.full[k] > 0 || state.elastic_opening(k) > 0 || in_rivulet(domain, state, k);
    if (!reached || touches) return;
    touches = grid.column(k) == 0 || grid.row(k) == 0 ||
              grid.column(k) + 1 == grid.shape().columns || grid.row(k) + 1 == grid.shape().rows;
  });
  return grid.ranks().any(touches);
}

PlaneResult plane_result(const Domain& domain, const State& state) {
  const Grid& grid = domain.grid;
  std::array<double, 4> reach{-infinity, -infinity, -infinity,
                              -infinity};  // east, west, north and south
  const auto include = [&reach](double x, double y, double margin) {
    for (std::size_t side = 0; side < 4; ++side)
      reach[side] = std::max(
          reach[side], x * Grid::directions[side][0] + y * Grid::directions[side][1] + margin);
  };
  std::vector<double> points;
  const auto add_point = [&](Point point) {
    include(point.x, point.y, 0);
    points.insert(points.end(), {point.x, point.y});
  };
  std::ranges::for_each(front_points(domain, state), add_point);
  grid.for_owned([&](std::size_t k) {
    if (state.full[k] > 0 && !domain.cracks()) include(grid.x(k), grid.y(k), grid.shape().cell / 2);
  });
  PlaneResult result;
  const double hole_radius = domain.definition.borehole.radius;
  const std::vector<double> filled = ring_means(domain, [&](const RingCell& ring) {
    return 2 * state.available_area[ring.cell] / ring.angle *
           std::clamp(state.fill[ring.cell], 0.0, 1.0);
  });
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const HoleState& hole = state.holes[i];
    if (hole.mode != WellMode::bypassed && (hole.activated() || i == 0))
      include(domain.wells[i].hole.x, domain.wells[i].hole.y,
              domain.wells[i].obstructed ? hole_radius
                                         : std::sqrt(hole_radius * hole_radius + filled[i]));
    if (domain.cracks() && hole.radial())
      include(domain.wells[i].hole.x, domain.wells[i].hole.y,
              radial_spread(domain, state, i).radius);
    const std::optional<RadialStart>& start = domain.wells[i].radial_start;
    result.holes.push_back({hole.start, std::min(hole.end, state.time), hole.reason,
                            start && start->prolonged(), domain.wells[i].obstructed});
  }
  grid.ranks().greatest(reach);
  result.area = state.area;
  add_resolution(domain, state, result);
  result.extent = {-reach[1], reach[0], -reach[3], reach[2]};
  points = grid.ranks().gathered(points);
  for (std::size_t i = 0; i < points.size(); i += 2)
    result.front.push_back({points[i], points[i + 1]});
  std::sort(result.front.begin(), result.front.end(), [](const Point& a, const Point& b) {
    return std::pair(a.y, a.x) < std::pair(b.y, b.x);
  });
  return result;
}

Field covered(const Domain& domain, const State& state) {
  Field fill = domain.grid.field();
  domain.grid.for_owned([&](std::size_t k) { fill[k] = std::clamp(state.fill[k], 0.0, 1.0); });
  const std::vector<double> rings =
      ring_means(domain, [&fill](const RingCell& ring) { return fill[ring.cell]; });
  domain.grid.for_owned([&](std::size_t k) {
    for (std::size_t i = 0; i < rings.size() && state.available_area[k] == 0; ++i) {
      if (state.holes[i].activated() && state.holes[i].mode != WellMode::bypassed &&
          domain.in_zone(domain.wells[i], k))
        fill[k] = rings[i] > 1 - 1e-9 ? 1 : rings[i];
    }
  });
  domain.grid.update_ghosts(fill);
  return fill;
}

}  // namespace groutflow::planar
