#include "solver/planar/elastic/start.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/elastic/level_set.hpp"

namespace groutflow::planar {
namespace {

struct CellNearHole {
  std::size_t cell = 0;
  double radius = 0;
  CutCell cut;

  [[nodiscard]] double fill(double front) const {
    const double distance = front - radius;
    return distance >= cut.half_extent() ? 1 : cut.mean_power(distance, 0).value;
  }
};

}  // namespace

void map_crack(const Domain& domain, const RadialSpread& spread, double speed, std::size_t hole,
               State& state) {
  const Grid& grid = domain.grid;
  const Well& well = domain.wells[hole];
  const double width = grid.shape().cell;
  const double far = far_from_front(domain);
  std::vector<CellNearHole> cells;
  grid.for_owned_near({well.hole.x, well.hole.y}, spread.radius + far, [&](std::size_t k) {
    const double r = domain.distance(well, k);
    const Point normal =
        r > 0 ? Point{(grid.x(k) - well.hole.x) / r, (grid.y(k) - well.hole.y) / r} : Point{1, 0};
    cells.push_back({k, r, {width, normal}});
  });
  const double hole_radius = domain.definition.borehole.radius;
  const auto surplus = [&](double front) {
    std::array area{0.0};
    for (const CellNearHole& near : cells)
      area[0] += state.available_area[near.cell] * near.fill(front);
    grid.ranks().sum(area);
    return area[0] - ring_area(hole_radius, spread.radius - hole_radius);
  };
  const double most = spread.radius + width;
  const double front = root_between(surplus, {-width, surplus(-width)}, {most, surplus(most)});

  std::array volume{0.0};
  for (const CellNearHole& near : cells) {
    const std::size_t k = near.cell;
    const double distance = front - near.radius;
    state.fill[k] = near.fill(front);
    state.full[k] = distance >= near.cut.half_extent() ? 1 : 0;
    state.distance[k] = std::clamp(distance, -far, far);
    state.speed[k] = speed;
    // That of the middle of the part behind the front.
    const double depth = std::max(distance, (distance + near.cut.half_extent()) / 2);
    const double r = spread.radius - std::max(depth, 0.0);
    state.volume[k] = state.available_area[k] * state.fill[k] * spread.at(&Profile::aperture, r);
    state.pressure[k] = spread.at(&Profile::pressure, r) - well.entry_pressure;
    state.age[k] = state.time - state.holes[hole].start;
    volume[0] += state.volume[k];
  }
  grid.ranks().sum(volume);
  for (const CellNearHole& near : cells)
    state.volume[near.cell] *= volume[0] > 0 ? spread.volume / volume[0] : 0;
  grid.update_ghosts(state.distance);
  grid.update_ghosts(state.speed);
}

}  // namespace groutflow::planar
