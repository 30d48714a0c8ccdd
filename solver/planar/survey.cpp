#include "solver/planar/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/planar/front.hpp"

namespace groutflow::planar {
namespace {

LocalAperture<0> walls_now(const Medium& medium, const State& state) {
  return walls_at(medium, equal_radius(medium, state, state.area));
}

/// The mean over a hole's ring, by angle.
template <class Value>
std::vector<double> ring_means(const Medium& medium, const Value& value) {
  std::vector<double> means(medium.wells.size());
  for (const RingCell& ring : medium.ring) {
    if (medium.wells[ring.hole].angle > 0)
      means[ring.hole] += ring.angle / medium.wells[ring.hole].angle * value(ring);
  }
  medium.grid.ranks().sum(means);
  return means;
}

/// Where the front crosses a partly filled cell or meets a shut one, along the line on which the
/// pressure falls most.
std::optional<Point> front_point(const Medium& medium, const State& state,
                                 const LocalAperture<0>& walls, std::size_t k) {
  const bool round_hole = state.room[k] == 0 && medium.admits(k);
  if (state.full[k] > 0 || round_hole) return std::nullopt;
  const Grid& grid = medium.grid;
  std::optional<std::size_t> behind;
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t other = grid.neighbours(k)[side];
    if (state.full[other] > 0 &&
        (!behind || state.pressure[other] > state.pressure[grid.neighbours(k)[*behind]]))
      behind = side;
  }
  if (!behind) return std::nullopt;
  const double back =
      (0.5 - std::clamp(fill_of(medium, state, walls, k), 0.0, 1.0)) * grid.shape().cell;
  return Point{grid.x(k) + back * Grid::directions[*behind][0],
               grid.y(k) + back * Grid::directions[*behind][1]};
}

/// Every rank's values, in turn.
std::vector<double> gathered(const Ranks& ranks, const std::vector<double>& own) {
  std::vector<double> counts(static_cast<std::size_t>(ranks.size()));
  counts[static_cast<std::size_t>(ranks.rank())] = static_cast<double>(own.size());
  ranks.sum(counts);
  std::vector<double> all(
      static_cast<std::size_t>(std::accumulate(counts.begin(), counts.end(), 0.0)));
  std::copy(own.begin(), own.end(),
            all.begin() + static_cast<std::ptrdiff_t>(
                              std::accumulate(counts.begin(), counts.begin() + ranks.rank(), 0.0)));
  ranks.sum(all);
  return all;
}

}  // namespace

double zone_pressure(const Medium& medium, const State& state, std::size_t hole, double distance,
                     double ring_distance, double ring_pressure) {
  const double wall = medium.definition.borehole.radius;
  LocalAperture<0> walls = walls_now(medium, state);
  walls.initial = medium.wells[hole].aperture;
  return walls.interpolate(
      state.holes[hole].pressure, ring_pressure,
      std::log(std::max(distance, wall) / wall) / std::log(ring_distance / wall));
}

bool touches_edge(const Medium& medium, const State& state) {
  const Grid& grid = medium.grid;
  bool touches = false;
  grid.for_owned([&](std::size_t k) {
    if (state.full[k] == 0 || touches) return;
    touches = grid.column(k) == 0 || grid.row(k) == 0 ||
              grid.column(k) + 1 == grid.shape().columns || grid.row(k) + 1 == grid.shape().rows;
  });
  return grid.ranks().any(touches);
}

PlaneResult plane_result(const Medium& medium, const State& state) {
  const Grid& grid = medium.grid;
  const LocalAperture<0> walls = walls_now(medium, state);
  std::array<double, 4> reach{-infinity, -infinity, -infinity,
                              -infinity};  // east, west, north and south
  const auto include = [&reach](double x, double y, double margin) {
    for (std::size_t side = 0; side < 4; ++side)
      reach[side] = std::max(
          reach[side], x * Grid::directions[side][0] + y * Grid::directions[side][1] + margin);
  };
  std::vector<double> points;
  grid.for_owned([&](std::size_t k) {
    if (state.full[k] > 0) include(grid.x(k), grid.y(k), grid.shape().cell / 2);
    const std::optional<Point> point = front_point(medium, state, walls, k);
    if (!point) return;
    include(point->x, point->y, 0);
    points.insert(points.end(), {point->x, point->y});
  });
  PlaneResult result;
  const double wall = medium.definition.borehole.radius;
  const std::vector<double> filled = ring_means(medium, [&](const RingCell& ring) {
    return 2 * state.room[ring.cell] / ring.angle *
           std::clamp(fill_of(medium, state, walls, ring.cell), 0.0, 1.0);
  });
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const HoleState& hole = state.holes[i];
    if (hole.drilled() || i == 0)
      include(medium.wells[i].hole.x, medium.wells[i].hole.y, std::sqrt(wall * wall + filled[i]));
    result.holes.push_back({hole.start, std::min(hole.end, state.time), hole.reason});
  }
  grid.ranks().greatest(reach);
  result.area = state.area;
  result.extent = {-reach[1], reach[0], -reach[3], reach[2]};
  points = gathered(grid.ranks(), points);
  for (std::size_t i = 0; i < points.size(); i += 2)
    result.front.push_back({points[i], points[i + 1]});
  std::sort(result.front.begin(), result.front.end(), [](const Point& a, const Point& b) {
    return std::pair(a.y, a.x) < std::pair(b.y, b.x);
  });
  return result;
}

Field covered(const Medium& medium, const State& state) {
  const LocalAperture<0> walls = walls_now(medium, state);
  Field fill = medium.grid.field();
  medium.grid.for_owned(
      [&](std::size_t k) { fill[k] = std::clamp(fill_of(medium, state, walls, k), 0.0, 1.0); });
  const std::vector<double> rings =
      ring_means(medium, [&fill](const RingCell& ring) { return fill[ring.cell]; });
  medium.grid.for_owned([&](std::size_t k) {
    for (std::size_t i = 0; i < rings.size() && state.room[k] == 0; ++i) {
      if (state.holes[i].drilled() && medium.in_zone(medium.wells[i], k))
        fill[k] = rings[i] > 1 - 1e-9 ? 1 : rings[i];
    }
  });
  medium.grid.refresh(fill);
  return fill;
}

PlaneFields fields_of(const Medium& medium, const State& state, const Flows& flows) {
  const Grid& grid = medium.grid;
  const Grout& grout = medium.definition.grout;
  const LocalAperture<0> walls = walls_now(medium, state);
  const Field fill = covered(medium, state);
  Field pressure = state.pressure;
  Field age = state.age;
  const std::vector<double> pressures = ring_means(
      medium, [&](const RingCell& ring) { return std::max(state.pressure[ring.cell], 0.0); });
  const std::vector<double> distances =
      ring_means(medium, [](const RingCell& ring) { return ring.distance; });
  const std::vector<double> ages =
      ring_means(medium, [&](const RingCell& ring) { return state.age[ring.cell]; });
  grid.for_owned([&](std::size_t k) {
    if (state.full[k] == 0) pressure[k] = fill[k] > 0 ? std::max(pressure[k], 0.0) : 0;
    for (std::size_t i = 0; i < ages.size() && state.room[k] == 0 && fill[k] > 0; ++i) {
      const Hole& hole = medium.wells[i].hole;
      if (!medium.in_zone(medium.wells[i], k)) continue;
      pressure[k] =
          zone_pressure(medium, state, i, std::hypot(grid.x(k) - hole.x, grid.y(k) - hole.y),
                        distances[i], pressures[i]);
      age[k] = ages[i];
    }
    age[k] += grout.clock == Clock::age ? grout.hose_time : 0;
  });

  PlaneFields all{grid.owned(), {}};
  const auto add = [&](const char* name, const std::string& units, const auto& value) {
    all.fields.push_back({name, units, {}});
    all.fields.back().values.reserve(grid.owned().cells());
    grid.for_owned([&](std::size_t k) { all.fields.back().values.push_back(value(k)); });
  };
  const double to_water =
      medium.definition.ground.water_pressure - medium.definition.entry_pressure();
  add("fill", "1", [&](std::size_t k) { return fill[k]; });
  add("pressure", "Pa", [&](std::size_t k) {
    return medium.entry_pressure(grid.x(k), grid.y(k)) + (fill[k] > 0 ? pressure[k] : to_water);
  });
  add("aperture", "m",
      [&](std::size_t k) { return medium.aperture[k] + walls.at(pressure[k]).value; });
  add("flux", "m2/s", [&](std::size_t k) {
    const std::array<double, 4> out =
        flows.edges[0].empty() ? std::array<double, 4>() : outflows(grid, flows, k);
    return std::hypot(out[0] - out[1], out[2] - out[3]) / (2 * grid.shape().cell);
  });
  add("age", "s", [&](std::size_t k) { return fill[k] > 0 ? age[k] : 0; });
  add("viscosity", consistency_unit(grout),
      [&](std::size_t k) { return fill[k] > 0 ? evaluate(grout.consistency, age[k]).value : 0; });
  if (!is_zero(grout.yield_stress))
    add("yield_stress", "Pa", [&](std::size_t k) {
      return fill[k] > 0 ? evaluate(grout.yield_stress, age[k]).value : 0;
    });
  return all;
}

}  // namespace groutflow::planar
