#include "solver/planar/fields.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "solver/planar/bodies.hpp"
#include "solver/planar/diagnostics.hpp"
#include "solver/planar/radial_mapping.hpp"

// The solver stores the grout of a hole's zone in the ring round it, and lets the volume of a front
// cell be slightly negative. For output, each cell gets the grout that really lies in it.
namespace groutflow::planar {
namespace {

struct Cells {
  Field volume;
  Field fill;
  Field pressure;
  Field age;
  Field flux;
};

/// Moves the grout of a hole's sectors from the ring to the zone's cells, evenly but for the hole.
void fill_zone(const Domain& domain, const State& state, std::size_t hole, Cells& cells) {
  const Well& well = domain.wells[hole];
  const double cell_area = std::pow(domain.plane.grid.cell, 2);
  const auto depth = [&](std::size_t k) {
    return domain.definition.splits() ? 1 : domain.aperture[k];
  };
  std::vector<std::size_t> zone = zone_cells(domain, hole);
  std::erase_if(zone, [&domain](std::size_t k) { return !domain.admits(k); });
  // Capacities: of the zone's cells, of the hole within them, and of the sectors' grouted part.
  // Then the sectors' volume, and the ring's mean pressure, distance and age.
  std::array<double, 7> sums{};
  for (const std::size_t k : zone) {
    sums[0] += cell_area * depth(k);
    sums[1] += cell_area * depth(k) * domain.share_in_hole(well, k);
  }
  for (const RingCell& ring : domain.ring) {
    if (ring.hole != hole) continue;
    const std::size_t k = ring.cell;
    const double volume = state.volume[k] * (1 - cell_area / state.available_area[k]);
    cells.volume[k] -= volume;
    sums[2] +=
        (state.available_area[k] - cell_area) * depth(k) * std::clamp(state.fill[k], 0.0, 1.0);
    sums[3] += volume;
    sums[4] += ring.angle / well.angle * cells.pressure[k];
    sums[5] += ring.angle / well.angle * ring.distance;
    sums[6] += ring.angle / well.angle * state.age[k];
  }
  domain.grid.ranks().sum(sums);
  if (sums[2] == 0) return;
  const double left_out = std::min(sums[1], std::max(sums[0] - sums[2], 0.0));
  for (const std::size_t k : zone) {
    const double open = sums[1] > 0 ? 1 - domain.share_in_hole(well, k) * left_out / sums[1] : 1;
    cells.fill[k] = open * sums[2] / (sums[0] - left_out);
    cells.volume[k] = cell_area * depth(k) * cells.fill[k] * sums[3] / sums[2];
    cells.pressure[k] =
        zone_pressure(domain, state, hole, domain.distance(well, k), sums[5], sums[4]);
    cells.age[k] = sums[6];
  }
}

/// A cell with a negative volume takes its deficit from its neighbours. In a rigid joint, one that
/// holds more than its capacity gives them the surplus.
void settle(const Domain& domain, Field& volume) {
  const Grid& grid = domain.grid;
  const auto capacity = [&](std::size_t k) {
    return domain.admits(k) ? domain.aperture[k] * std::pow(grid.shape().cell, 2) : 0;
  };
  for (int round = 0; round < 4; ++round) {
    grid.update_ghosts(volume);
    Field change = grid.field();
    grid.for_owned([&](std::size_t k) {
      if (volume[k] == 0) return;
      const bool overfull = domain.rigid() && volume[k] > capacity(k) * (1 + 1e-9);
      if (volume[k] > 0 && !overfull) return;
      std::array<double, 4> shares{};
      std::ranges::transform(grid.neighbours(k), shares.begin(), [&](std::size_t other) {
        return std::max(overfull ? capacity(other) - volume[other] : volume[other], 0.0);
      });
      const double sum = std::reduce(shares.begin(), shares.end());
      if (sum == 0) return;
      const double surplus = volume[k] - (overfull ? capacity(k) : 0);
      change[k] -= surplus;
      for (std::size_t side = 0; side < 4; ++side)
        change[grid.neighbours(k)[side]] += surplus * shares[side] / sum;
    });
    grid.accumulate(change);
    grid.for_owned([&](std::size_t k) { volume[k] += change[k]; });
  }
}

Cells cells_of(const Domain& domain, const State& state, const Flows& flows) {
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  Cells cells{state.volume, state.fill, state.pressure, state.age, grid.field()};
  grid.for_owned([&](std::size_t k) {
    cells.fill[k] = std::clamp(state.fill[k], 0.0, 1.0) *
                    std::min(state.available_area[k] / (cell * cell), 1.0);
    if (state.full[k] == 0 && !domain.cracks())
      cells.pressure[k] = std::max(cells.pressure[k], 0.0);
    if (flows.edges[0].empty()) return;
    const std::array<double, 4> out = outflows(grid, flows.edges, k);
    cells.flux[k] = std::hypot(out[0] - out[1], out[2] - out[3]) / (2 * cell);
  });
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    const HoleState& now = state.holes[hole];
    if (now.has_zone()) fill_zone(domain, state, hole, cells);
    if (!now.radial() || now.volume == 0) continue;
    const Well& well = domain.wells[hole];
    const RadialSpread spread = radial_spread(domain, state, hole);
    grid.for_owned_near({well.hole.x, well.hole.y}, spread.radius, [&](std::size_t k) {
      const double r = domain.distance(well, k);
      if (r < spread.radius) cells.flux[k] = std::abs(spread.at(&Profile::flux, r));
    });
  }
  settle(domain, cells.volume);
  const double rounding = domain.added_stress.empty() ? 0 : 1e-12 * state.injected();
  grid.for_owned([&](std::size_t k) {
    const double volume = cells.volume[k] > rounding ? cells.volume[k] : 0;
    const double least = domain.aperture[k] + (cells.fill[k] == 0 ? state.elastic_opening(k) : 0);
    const double unopened = least > 0 ? volume / (cell * cell * least) : 1;
    const bool by_volume = domain.rigid() || (cells.fill[k] == 0 && volume > 0);
    cells.fill[k] = volume > 0 ? std::min(by_volume ? 1 : cells.fill[k], unopened) : 0;
  });
  return cells;
}

/// Per unit area of each whole cell. A zone takes the mean of its ring.
Field losses_of(const Domain& domain, const State& state) {
  Field loss = domain.grid.field();
  domain.grid.for_owned([&](std::size_t k) {
    const double area = std::max(state.available_area[k], std::pow(domain.plane.grid.cell, 2));
    loss[k] = state.loss[k] * std::min(state.wetted_area[k] / area, 1.0);
  });
  const std::vector<double> rings =
      ring_means(domain, [&loss](const RingCell& ring) { return loss[ring.cell]; });
  for (std::size_t hole = 0; hole < rings.size(); ++hole) {
    if (!state.holes[hole].has_zone()) continue;
    for (const std::size_t k : zone_cells(domain, hole)) loss[k] = rings[hole];
  }
  return loss;
}

/// A field in the cells that the grid has not reached.
struct DryField {
  std::function<double(int column, int row)> at = [](int, int) { return 0.0; };
  bool uniform = true;
};

std::vector<double> dry_values(const DryField& field, const Window& window) {
  std::vector<double> values;
  values.reserve(window.cells());
  for (int row = window.y; row < window.y + window.height; ++row) {
    for (int column = window.x; column < window.x + window.width; ++column)
      values.push_back(field.at(column, row));
  }
  return values;
}

}  // namespace

PlaneFields fields_of(const Domain& domain, const State& state, const Flows& flows) {
  const Grid& grid = domain.grid;
  const Grout& grout = domain.definition.grout;
  const Cells cells = cells_of(domain, state, flows);
  const Field& fill = cells.fill;
  const auto age = [&](std::size_t k) {
    return cells.age[k] + (grout.clock == Clock::age ? grout.hose_time : 0);
  };

  PlaneFields all{grid.owned(), {}, domain.whole.owned().without(grid.extent()), grid.extent()};
  const auto add = [&](const char* name, const std::string& units, const auto& value,
                       const DryField& dry = {}) {
    all.fields.push_back({name,
                          units,
                          {},
                          std::bind_front(dry_values, dry),
                          dry.uniform ? std::optional(dry.at(0, 0)) : std::nullopt});
    all.fields.back().values.reserve(grid.owned().cells());
    grid.for_owned([&](std::size_t k) { all.fields.back().values.push_back(value(k)); });
  };
  const double to_water =
      domain.definition.ground.water_pressure - domain.definition.entry_pressure();
  add("fill", "1", [&](std::size_t k) { return fill[k]; });
  add("pressure", "Pa",
      [&](std::size_t k) {
        return domain.entry_pressure(grid.x(k), grid.y(k)) +
               (fill[k] > 0 ? cells.pressure[k] + domain.pressure_origin(k) : to_water);
      },
      {[&domain, to_water](int column, int row) {
         return domain.entry_pressure(domain.plane.grid.x(column), domain.plane.grid.y(row)) +
                to_water;
       },
       domain.entry_gradient == std::array<double, 2>{}});
  add("aperture", "m",
      [&](std::size_t k) {
        if (domain.rigid() || fill[k] == 0) return domain.aperture[k] + state.elastic_opening(k);
        return cells.volume[k] / (fill[k] * std::pow(grid.shape().cell, 2));
      },
      {[&domain](int column, int row) {
         return domain.whole_aperture.empty()
                    ? domain.definition.fracture.aperture
                    : domain.whole_aperture[domain.whole.index(column, row)];
       },
       domain.whole_aperture.empty()});
  if (domain.leaks()) {
    const Field loss = losses_of(domain, state);
    add("loss", "m", [&](std::size_t k) { return loss[k]; });
  }
  add("flux", "m2/s", [&](std::size_t k) { return cells.flux[k]; });
  add("age", "s", [&](std::size_t k) { return fill[k] > 0 ? age(k) : 0; });
  add("viscosity", consistency_unit(grout),
      [&](std::size_t k) { return fill[k] > 0 ? evaluate(grout.consistency, age(k)).value : 0; });
  if (!is_zero(grout.yield_stress))
    add("yield_stress", "Pa", [&](std::size_t k) {
      return fill[k] > 0 ? evaluate(grout.yield_stress, age(k)).value : 0;
    });
  return all;
}

}  // namespace groutflow::planar
