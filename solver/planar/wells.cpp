#include "solver/planar/wells.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/bodies.hpp"
#include "solver/planar/elastic/start.hpp"
#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

void update_ghosts_and_restart_bdf2(const Grid& grid, State& state) {
  for (Field* field :
       {&state.available_area, &state.volume, &state.full, &state.pressure, &state.age})
    grid.update_ghosts(*field);
  state.restart_bdf2 = true;
}

/// The volume that fills an available area. A split has no initial aperture, so the area itself is
/// returned.
double capacity_of(const Domain& domain, double available_area, std::size_t k) {
  return available_area * (domain.definition.splits() ? 1 : domain.aperture[k]);
}

/// Moves the zone's available area and grout to the cells on its ring, in proportion to their
/// sectors' angles.
void move_zone_to_ring(const Domain& domain, State& state, std::size_t hole) {
  const Well& well = domain.wells[hole];
  const Grid& grid = domain.grid;
  // Its grout, its capacity, its grouted area, that area's pressure, and the grout's age.
  std::array<double, 5> zone{};
  for (const std::size_t k : zone_cells(domain, hole)) {
    const double area = state.available_area[k] * state.fill[k];
    zone[0] += state.volume[k];
    zone[1] += capacity_of(domain, state.available_area[k], k);
    zone[2] += area;
    zone[3] += area * state.full[k] * state.pressure[k];
    zone[4] += state.volume[k] * state.age[k];
    state.available_area[k] = state.volume[k] = state.volume_change[k] = state.full[k] =
        state.fill[k] = 0;
  }
  grid.ranks().sum(zone);
  const double reach = domain.zone_radius() + 2 * grid.shape().cell;
  grid.for_owned_near({well.hole.x, well.hole.y}, reach, [&](std::size_t k) {
    if (zone[0] > 0 && state.volume[k] == 0) state.age[k] = zone[4] / zone[0];
  });
  // The hole's own section is left out of the capacity, unless the zone already holds grout or the
  // hole was activated before.
  const bool activated_dry = !state.holes[hole].activated() && zone[0] <= 0;
  const double section = pi * std::pow(domain.definition.borehole.radius, 2) / well.area;
  const double capacity = zone[1] * (activated_dry ? std::max(1 - section, 0.0) : 1);
  for (const RingCell& ring : domain.ring) {
    if (ring.hole != hole) continue;
    const std::size_t k = ring.cell;
    const double share = ring.angle / well.angle;
    const double area = state.available_area[k] * state.fill[k] + share * zone[2];
    state.available_area[k] += share * capacity / capacity_of(domain, 1, k);
    state.volume[k] += share * zone[0];
    state.full[k] =
        state.volume[k] >= capacity_of(domain, state.available_area[k], k) * (1 - 1e-9) ? 1 : 0;
    state.fill[k] = state.full[k] > 0 ? 1 : std::min(area / state.available_area[k], 1.0);
  }
  state.holes[hole].pressure = zone[2] > 0 ? zone[3] / zone[2] : 0;
}

/// The reverse: the ring's cells keep their own share, and the zone's cells share the rest evenly.
void move_ring_to_zone(const Domain& domain, State& state, std::size_t hole) {
  const double cell_area = std::pow(domain.plane.grid.cell, 2);
  std::vector<std::size_t> cells = zone_cells(domain, hole);
  std::erase_if(cells, [&domain](std::size_t k) { return !domain.admits(k); });
  // The capacity of the zone's whole cells; the sectors' capacity, grout, pressure and age.
  std::array<double, 5> sums{};
  for (const std::size_t k : cells) sums[0] += capacity_of(domain, cell_area, k);
  for (const RingCell& ring : domain.ring) {
    if (ring.hole != hole) continue;
    const std::size_t k = ring.cell;
    const double volume = state.volume[k] * (1 - cell_area / state.available_area[k]);
    sums[1] += capacity_of(domain, state.available_area[k] - cell_area, k);
    sums[2] += volume;
    sums[3] += volume * state.full[k] * state.pressure[k];
    sums[4] += volume * state.age[k];
    state.volume[k] -= volume;
    state.available_area[k] = cell_area;
  }
  domain.grid.ranks().sum(sums);
  for (const std::size_t k : cells) {
    state.available_area[k] = cell_area * sums[1] / sums[0];
    state.volume[k] = sums[2] * capacity_of(domain, cell_area, k) / sums[0];
    state.fill[k] = sums[1] > 0 ? std::min(sums[2] / sums[1], 1.0) : 0;
    state.full[k] = state.fill[k] > 1 - 1e-9 ? 1 : 0;
    state.pressure[k] = sums[2] > 0 ? sums[3] / sums[2] : 0;
    state.age[k] = sums[2] > 0 ? sums[4] / sums[2] : 0;
    state.trend[k] = 0;
  }
}

/// A split has no front within the ring, whose cells therefore count as full however thin it is.
/// An elastic crack has no ring, but needs a least size too.
void open_ring(const Domain& domain, State& state, std::size_t hole) {
  if (domain.cracks() && !lies_in_crack(domain, state, hole)) seed_crack(domain, hole, state);
  if (!domain.definition.splits()) return;
  for (const RingCell& ring : domain.ring) {
    const std::size_t k = ring.cell;
    if (ring.hole != hole || state.full[k] > 0) continue;
    state.full[k] = state.fill[k] = 1;
    state.pressure[k] = state.volume[k] / (state.available_area[k] * state.compliance[k]);
  }
}

/// Whether the weight alone moves fresh grout at the hole.
bool slides_at(const Domain& domain, const Well& well) {
  const double stress = std::hypot(domain.body_force[0], domain.body_force[1]) * well.aperture / 2;
  return domain.allows_sliding() &&
         stress > evaluate(domain.definition.grout.yield_stress, 0).value;
}

bool leaves_radial_start(const Domain& domain, const State& state, std::size_t index) {
  const HoleState& hole = state.holes[index];
  // A crack that is too small for the grid stays as it is for as long as it can.
  const bool too_small = domain.cracks() && !lies_in_crack(domain, state, index);
  if (too_small && hole.volume == 0) return false;
  const RadialStart& start = domain.wells[index].radial_start.value();
  const double end = hole.start + start.end();
  // Holes that end their starts almost together leave them together. A very short step would have
  // to bring the walls of the first into equilibrium with the grid.
  const bool among_others = domain.elastic_joint() && state.holes.size() > 1 && !start.stop();
  const double margin = among_others ? 0.01 * (end - hole.first_flow) : 0;
  if (hole.pumping() ? state.time >= end * (1 - 1e-12) - margin : !too_small) return true;
  if (near_other_grout(domain, state, index, radial_spread(domain, state, index).radius))
    return true;
  return !too_small && hole.volume > 0 && state.holes.size() > 1 &&
         feels_other_opening(domain, state, index);
}

}  // namespace

void activate_well(const Domain& domain, State& state, std::size_t hole) {
  const bool radial = domain.wells[hole].radial_start && !near_other_grout(domain, state, hole, 0);
  if (!domain.cracks()) move_zone_to_ring(domain, state, hole);
  if (!radial) open_ring(domain, state, hole);
  update_ghosts_and_restart_bdf2(domain.grid, state);
  state.holes[hole].mode = radial ? WellMode::radial : WellMode::linked;
  state.holes[hole].first_flow = state.holes[hole].last_flow = state.time;
}

void update_well_modes(const Domain& domain, State& state) {
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    HoleState& hole = state.holes[index];
    if (!hole.activated()) continue;
    const Well& well = domain.wells[index];
    const WellMode before = hole.mode;
    if (hole.radial() && leaves_radial_start(domain, state, index)) {
      open_ring(domain, state, index);
      hole.mode = WellMode::linked;
      state.proposed *= state.step > 0 ? 0.5 : 1;  // backward Euler's step is less accurate
    }
    const bool shut = !hole.pumping() || well.period(state.time - hole.start).pause();
    if (hole.mode == WellMode::linked && shut && slides_at(domain, well)) {
      move_ring_to_zone(domain, state, index);
      hole.mode = WellMode::bypassed;
    } else if (hole.mode == WellMode::bypassed && !shut) {
      move_zone_to_ring(domain, state, index);
      hole.mode = WellMode::linked;
    }
    if (hole.mode != before) update_ghosts_and_restart_bdf2(domain.grid, state);
  }
}

void read_bypassed_wells(const Domain& domain, State& state) {
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    if (state.holes[index].mode != WellMode::bypassed) continue;
    std::array<double, 2> sums{};  // the available area, and the pressure's integral over it
    for (const std::size_t k : zone_cells(domain, index)) {
      sums[0] += state.available_area[k];
      sums[1] += state.available_area[k] * state.full[k] * state.pressure[k];
    }
    domain.grid.ranks().sum(sums);
    state.holes[index].pressure = sums[0] > 0 ? sums[1] / sums[0] : 0;
  }
}

}  // namespace groutflow::planar
