#include "solver/planar/elastic/zone_opening.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/bodies.hpp"

namespace groutflow::planar {
namespace {

/// As it is in the state. While the ring fills, the flow ends at the front.
FlowNearHole flow_near(const Domain& domain, const State& state, std::size_t index, double fill) {
  const Case& c = domain.definition;
  const Well& well = domain.wells[index];
  const HoleState& hole = state.holes[index];
  const double wall = c.borehole.radius;
  const double age = c.grout.clock == Clock::age ? c.grout.hose_time + state.time - hole.last_flow
                                                 : state.time - hole.start;
  return {.hole_radius = wall,
          .outer_radius = std::sqrt(std::lerp(wall * wall, well.ring_distance * well.ring_distance,
                                              std::max(fill, 1e-6))),
          .aperture = well.aperture,
          .effective_stress = c.opening_threshold(),
          .grout = rheology_at(c.grout, std::max(age, state.step)),
          .rate = hole.rate,
          .pressure = hole.pressure};
}

// A pressure that lags behind a set rate would make the opening swing from step to step.
void follow_pump(const NextPumping& next, Control control, FlowNearHole& flow) {
  if (next.rate == 0 || control == Control::gin) return;
  flow.exact = control == Control::pressure || next.rate == infinity;
  if (!flow.exact) flow.rate = next.rate;
  if (!flow.exact || next.pressure < infinity) flow.pressure = next.pressure;
}

}  // namespace

std::vector<double> mean_zone_openings(const Domain& domain, const State& state,
                                       const Field& opening) {
  const double cell = domain.plane.grid.cell;
  std::vector<double> means(state.holes.size());
  for (std::size_t hole = 0; hole < means.size(); ++hole) {
    if (!state.holes[hole].activated()) continue;
    for (const std::size_t k : zone_cells(domain, hole))
      means[hole] += opening[k] * cell * cell / domain.wells[hole].area;
  }
  domain.grid.ranks().sum(means);
  return means;
}

double ZoneOpening::at(double radius) const {
  return std::max(std::lerp(at_hole, on_ring, std::min(std::pow(radius / ring_distance, 2), 1.0)),
                  disc.opening(radius));
}

std::vector<ZoneOpening> zone_openings(const Domain& domain, const State& state,
                                       std::span<const NextPumping> next) {
  std::vector<ZoneOpening> zones(state.holes.size());
  if (!domain.elastic_joint()) return zones;
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  std::vector<double> at_holes(zones.size());
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Hole& hole = domain.wells[i].hole;
    grid.for_owned_near({hole.x, hole.y}, cell, [&](std::size_t k) {
      at_holes[i] += state.opening[k] * std::max(1 - std::abs(grid.x(k) - hole.x) / cell, 0.0) *
                     std::max(1 - std::abs(grid.y(k) - hole.y) / cell, 0.0);
    });
  }
  grid.ranks().sum(at_holes);
  const std::vector<double> means = mean_zone_openings(domain, state, state.opening);
  const std::vector<double> on_rings =
      ring_means(domain, [&state](const RingCell& ring) { return state.opening[ring.cell]; });
  const std::vector<double> fills = ring_means(domain, [&state](const RingCell& ring) {
    return std::clamp(state.fill[ring.cell], 0.0, 1.0);
  });
  const std::vector<double> pressures = ring_means(domain, [&state](const RingCell& ring) {
    return state.full[ring.cell] * state.pressure[ring.cell];
  });
  for (std::size_t i = 0; i < zones.size(); ++i) {
    zones[i] = {means[i], at_holes[i], on_rings[i], std::max(domain.wells[i].ring_distance, cell)};
    if (!state.holes[i].linked() || domain.wells[i].aperture == 0 || fills[i] == 0) continue;
    FlowNearHole flow = flow_near(domain, state, i, fills[i]);
    flow.outer_pressure = pressures[i];
    if (!next.empty()) follow_pump(next[i], state.holes[i].control, flow);
    zones[i].disc = small_disc(domain.definition.fracture.elastic_ground(), flow);
  }
  return zones;
}

}  // namespace groutflow::planar
