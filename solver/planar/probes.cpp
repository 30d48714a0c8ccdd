#include "solver/planar/probes.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/diagnostics.hpp"
#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

/// Where a probe is read. One that is too near an activated hole for the grid is read further out,
/// and takes its pressure from the radial flow between there and the hole.
struct ProbePlace {
  Point read_at;
  std::optional<std::size_t> hole;
  double distance = 0;  ///< from that hole
};

ProbePlace probe_place(const Domain& domain, const State& state, Point probe, double nearest) {
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const Hole& hole = domain.wells[i].hole;
    const double distance = std::hypot(probe.x - hole.x, probe.y - hole.y);
    if (distance >= nearest || !state.holes[i].activated()) continue;
    const double angle = std::atan2(probe.y - hole.y, probe.x - hole.x);
    return {{hole.x + nearest * std::cos(angle), hole.y + nearest * std::sin(angle)}, i, distance};
  }
  return {probe, std::nullopt, 0};
}

/// What a probe reads within the grout of a hole that follows its radial start, or beside it.
std::optional<ProbeReading> read_radial_start(const Domain& domain, const State& state,
                                              double radius) {
  const Hole& first = domain.wells.front().hole;
  const Case& c = domain.definition;
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    if (!state.holes[i].radial() || state.holes[i].volume == 0) continue;
    const Hole& hole = domain.wells[i].hole;
    const RadialSpread spread = radial_spread(domain, state, i);
    const double distance = std::hypot(first.x + radius - hole.x, first.y - hole.y);
    if (distance > spread.radius + 2 * domain.plane.grid.cell) continue;
    const double entry = domain.entry_pressure(first.x + radius, first.y);
    if (distance > spread.radius)
      return ProbeReading{radius, entry - c.entry_pressure() + c.ground.water_pressure,
                          spread.initial_aperture + spread.opening(distance)};
    return ProbeReading{
        radius, entry + spread.at(&Profile::pressure, distance) - domain.wells[i].entry_pressure,
        spread.at(&Profile::aperture, distance)};
  }
  return std::nullopt;
}

/// Bilinear means of the cells round a place. From the pressure on, they are of the wet ones alone.
struct CellMeans {
  double aperture = 0;  ///< but for what a local wall law adds
  double fill = 0;
  double pressure = 0;
  double compliance = 0;
  double layer_stress = 0;
  double pressure_origin = 0;
};

/// Collective.
std::vector<CellMeans> means_at(const Domain& domain, const State& state, const WallLaws& walls,
                                const std::vector<ProbePlace>& places) {
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  std::vector<double> sums;  // by place: the wet cells' weight, and then CellMeans
  for (const ProbePlace& place : places) {
    std::array<double, 7> own{};
    grid.for_owned_near(place.read_at, cell, [&](std::size_t k) {
      const double weight = std::max(1 - std::abs(grid.x(k) - place.read_at.x) / cell, 0.0) *
                            std::max(1 - std::abs(grid.y(k) - place.read_at.y) / cell, 0.0);
      const double wet = state.fill[k] > 0 ? weight : 0;
      own[0] += wet;
      own[1] += weight * (domain.cracks() ? state.volume[k] / state.available_area[k]
                                          : domain.aperture[k] + state.elastic_opening(k));
      own[2] += weight * state.fill[k];
      own[3] += wet * state.pressure[k];
      own[4] += wet * walls.body_compliance(k);
      own[5] += wet * domain.layer_stress(k);
      own[6] += wet * domain.pressure_origin(k);
    });
    sums.insert(sums.end(), own.begin(), own.end());
  }
  grid.ranks().sum(sums);
  std::vector<CellMeans> means;
  for (std::size_t i = 0; i < sums.size(); i += 7) {
    const double wet = sums[i] > 0 ? sums[i] : 1;
    means.push_back({sums[i + 1], sums[i + 2], sums[i + 3] / wet, sums[i + 4] / wet,
                     sums[i + 5] / wet, sums[i + 6] / wet});
  }
  return means;
}

/// In an elastic joint. Beyond the ring, it passes evenly into the aperture where the probe is
/// read.
double aperture_near_hole(const Well& well, const ZoneOpening& zone, double distance, Point read) {
  const double beyond = (distance - zone.ring_distance) / (read.x - zone.ring_distance);
  return std::lerp(well.aperture + zone.at(distance), read.y,
                   distance > zone.ring_distance ? beyond : 0);
}

}  // namespace

std::vector<ProbeReading> read_probes(const Domain& domain, const State& state,
                                      const WallLaws& walls,
                                      const std::vector<ZoneOpening>& zones) {
  const std::vector<double>& radii = domain.definition.output.probes;
  if (radii.empty()) return {};
  const Hole& first = domain.wells.front().hole;
  const double nearest = domain.cracks() ? 0 : domain.zone_radius() + 1.01 * domain.plane.grid.cell;
  std::vector<ProbePlace> places;
  places.reserve(radii.size());
  for (const double radius : radii)
    places.push_back(probe_place(domain, state, {first.x + radius, first.y}, nearest));
  const std::vector<CellMeans> means = means_at(domain, state, walls, places);

  std::vector<ProbeReading> readings;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    if (const std::optional<ProbeReading> reading = read_radial_start(domain, state, radii[i])) {
      readings.push_back(*reading);
      continue;
    }
    const CellMeans& mean = means[i];
    const double entry = domain.entry_pressure(first.x + radii[i], first.y);
    if (mean.fill <= 0.5) {
      const double water =
          entry - domain.definition.entry_pressure() + domain.definition.ground.water_pressure;
      readings.push_back({radii[i], water, mean.aperture});
      continue;
    }
    double pressure = mean.pressure;
    LocalAperture<0> law = domain.walls_under(mean.layer_stress, mean.compliance);
    law.initial = mean.aperture;
    if (const std::optional<std::size_t> hole = places[i].hole) {
      pressure = zone_pressure(domain, state, *hole, places[i].distance, nearest, pressure);
      if (domain.elastic_joint())
        law.initial = aperture_near_hole(domain.wells[*hole], zones[*hole], places[i].distance,
                                         {nearest, mean.aperture});
    }
    readings.push_back({radii[i], entry + mean.pressure_origin + pressure, law.at(pressure).value});
  }
  return readings;
}

}  // namespace groutflow::planar
