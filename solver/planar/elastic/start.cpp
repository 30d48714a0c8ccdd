#include "solver/planar/elastic/start.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/elastic/level_set.hpp"
#include "solver/planar/tuning.hpp"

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

  /// How far the middle of its part behind the front is from that front.
  [[nodiscard]] double depth(double front) const {
    const double distance = front - radius;
    return std::max({distance, (distance + cut.half_extent()) / 2, 0.0});
  }
};

std::vector<CellNearHole> cells_near(const Domain& domain, const Well& well, double reach) {
  const Grid& grid = domain.grid;
  std::vector<CellNearHole> cells;
  grid.for_owned_near({well.hole.x, well.hole.y}, reach, [&](std::size_t k) {
    const double r = domain.distance(well, k);
    const Point normal =
        r > 0 ? Point{(grid.x(k) - well.hole.x) / r, (grid.y(k) - well.hole.y) / r} : Point{1, 0};
    cells.push_back({k, r, {grid.shape().cell, normal}});
  });
  return cells;
}

}  // namespace

void map_crack(const Domain& domain, const RadialSpread& spread, double speed,
               const std::vector<std::size_t>& own_cells, std::size_t hole, State& state) {
  const Grid& grid = domain.grid;
  const Well& well = domain.wells[hole];
  const Grout& grout = domain.definition.grout;
  const double width = grid.shape().cell;
  const double far = far_from_front(domain);
  std::vector<CellNearHole> cells = cells_near(domain, well, spread.radius + far);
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

  const auto foreign = [&](const CellNearHole& near) {
    return !std::ranges::binary_search(own_cells, near.cell);
  };
  for (const CellNearHole& near : cells) {
    const double distance = std::clamp(front - near.radius, -far, far);
    if (foreign(near) && distance < state.distance[near.cell]) continue;
    state.distance[near.cell] = distance;
    state.speed[near.cell] = speed;
  }
  std::erase_if(cells, foreign);
  std::array volume{0.0};
  for (const CellNearHole& near : cells) {
    const std::size_t k = near.cell;
    state.fill[k] = near.fill(front);
    state.full[k] = front - near.radius >= near.cut.half_extent() ? 1 : 0;
    const double r = spread.radius - near.depth(front);
    state.volume[k] = state.available_area[k] * state.fill[k] * spread.at(&Profile::aperture, r);
    state.pressure[k] = spread.at(&Profile::pressure, r) - well.entry_pressure;
    state.age[k] = grout.clock == Clock::age
                       ? std::max(spread.at(&Profile::age, r + width / 2) - grout.hose_time, 0.0)
                       : state.time - state.holes[hole].start;
    volume[0] += state.volume[k];
  }
  grid.ranks().sum(volume);
  for (const CellNearHole& near : cells)
    state.volume[near.cell] *= volume[0] > 0 ? spread.stored_volume() / volume[0] : 0;
  grid.update_ghosts(state.distance);
  grid.update_ghosts(state.speed);
  grid.update_ghosts(state.fill);
}

bool lies_in_crack(const Domain& domain, const State& state, std::size_t hole) {
  return !domain.grid.ranks().any(std::ranges::any_of(domain.sources, [&](const Source& source) {
    return source.hole == hole && state.full[source.cell] == 0;
  }));
}

void seed_crack(const Domain& domain, std::size_t hole, State& state) {
  const Grid& grid = domain.grid;
  const double far = far_from_front(domain);
  const double front = domain.definition.borehole.radius + tuning::seed_cells * grid.shape().cell;
  const std::vector<CellNearHole> cells = cells_near(domain, domain.wells[hole], front + far);
  const double trace = tuning::seed_volume * state.injected() / (pi * front * front);
  const double age =
      domain.definition.grout.clock == Clock::age ? 0 : state.time - state.holes[hole].start;
  for (const CellNearHole& near : cells) {
    const std::size_t k = near.cell;
    if (front - near.radius > state.distance[k]) state.speed[k] = 0;
    state.distance[k] = std::max(state.distance[k], std::min(front - near.radius, far));
    if (near.fill(front) == 0) continue;
    if (state.volume[k] == 0) state.age[k] = age;
    state.volume[k] += trace * state.available_area[k] * near.fill(front);
    state.fill[k] = std::max(state.fill[k], near.fill(front));
    if (front - near.radius >= near.cut.half_extent()) state.full[k] = 1;
  }
  for (Field* field : {&state.distance, &state.speed, &state.fill}) grid.update_ghosts(*field);
}

}  // namespace groutflow::planar
