#include "solver/planar/sample.hpp"

#include <algorithm>
#include <cmath>

#include "models/walls/crack_tip.hpp"
#include "solver/control/pump_control.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/diagnostics.hpp"
#include "solver/planar/elastic/zone_opening.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/ground_response.hpp"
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

/// Probes lie along x from the first hole.
std::vector<ProbeReading> read_probes(const Domain& domain, const State& state,
                                      const WallLaws& walls,
                                      const std::vector<ZoneOpening>& zones) {
  const std::vector<double>& radii = domain.definition.output.probes;
  if (radii.empty()) return {};
  const Grid& grid = domain.grid;
  const Hole& first = domain.wells.front().hole;
  const double cell = grid.shape().cell;
  const double nearest = domain.cracks() ? 0 : domain.zone_radius() + 1.01 * cell;
  std::vector<ProbePlace> places;
  places.reserve(radii.size());
  for (const double radius : radii)
    places.push_back(probe_place(domain, state, {first.x + radius, first.y}, nearest));

  // By probe: the weight of the wet cells, and the pressure, aperture, fill, compliance, layer's
  // stress and origin of the pressure.
  std::vector<double> sums(7 * radii.size());
  grid.for_owned([&](std::size_t k) {
    if (std::abs(grid.y(k) - first.y) > nearest + cell) return;
    for (std::size_t i = 0; i < radii.size(); ++i) {
      const double weight = std::max(1 - std::abs(grid.x(k) - places[i].read_at.x) / cell, 0.0) *
                            std::max(1 - std::abs(grid.y(k) - places[i].read_at.y) / cell, 0.0);
      if (weight == 0) continue;
      const double fill = state.fill[k];
      sums[7 * i] += fill > 0 ? weight : 0;
      sums[7 * i + 1] += fill > 0 ? weight * state.pressure[k] : 0;
      sums[7 * i + 2] += weight * (domain.cracks() ? state.volume[k] / state.available_area[k]
                                                   : domain.aperture[k] + state.elastic_opening(k));
      sums[7 * i + 3] += weight * fill;
      sums[7 * i + 4] += fill > 0 ? weight * walls.body_compliance(k) : 0;
      sums[7 * i + 5] += fill > 0 ? weight * domain.layer_stress(k) : 0;
      sums[7 * i + 6] += fill > 0 ? weight * domain.pressure_origin(k) : 0;
    }
  });
  grid.ranks().sum(sums);
  std::vector<ProbeReading> readings;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    if (const std::optional<ProbeReading> reading = read_radial_start(domain, state, radii[i])) {
      readings.push_back(*reading);
      continue;
    }
    const double entry = domain.entry_pressure(first.x + radii[i], first.y);
    if (sums[7 * i + 3] <= 0.5) {
      const double water =
          entry - domain.definition.entry_pressure() + domain.definition.ground.water_pressure;
      readings.push_back({radii[i], water, sums[7 * i + 2]});
      continue;
    }
    double pressure = sums[7 * i + 1] / sums[7 * i];
    if (const std::optional<std::size_t> hole = places[i].hole)
      pressure = zone_pressure(domain, state, *hole, places[i].distance, nearest, pressure);
    LocalAperture<0> law =
        domain.walls_under(sums[7 * i + 5] / sums[7 * i], sums[7 * i + 4] / sums[7 * i]);
    law.initial = sums[7 * i + 2];
    if (const std::optional<std::size_t> hole = places[i].hole; hole && domain.elastic_joint()) {
      // Beyond the ring, the aperture passes evenly into that where the probe is read.
      const ZoneOpening& zone = zones[*hole];
      const double beyond =
          (places[i].distance - zone.ring_distance) / (nearest - zone.ring_distance);
      law.initial = std::lerp(domain.wells[*hole].aperture + zone.at(places[i].distance),
                              law.initial, places[i].distance > zone.ring_distance ? beyond : 0);
    }
    readings.push_back(
        {radii[i], entry + sums[7 * i + 6] / sums[7 * i] + pressure, law.at(pressure).value});
  }
  return readings;
}

double reynolds_at(const Case& c, const HoleState& hole, double time, double aperture) {
  if (hole.rate <= 0) return 0;
  const double since = c.grout.clock == Clock::age
                           ? (time - hole.first_flow) / 2 + c.grout.hose_time
                           : time - hole.start;
  return wall_reynolds(rheology_at(c.grout, since), c.grout.density,
                       hole.rate / (2 * pi * c.borehole.radius), aperture);
}

/// How far the walls have parted at each hole. Collective.
std::vector<double> hole_openings(const Domain& domain, const State& state, const WallLaws& walls,
                                  const std::vector<ZoneOpening>& zones) {
  std::vector<double> openings(state.holes.size());
  for (const Source& source : domain.sources)
    openings[source.hole] +=
        source.share * state.volume[source.cell] / state.available_area[source.cell];
  if (domain.cracks()) domain.grid.ranks().sum(openings);
  for (std::size_t i = 0; i < openings.size(); ++i) {
    const HoleState& hole = state.holes[i];
    openings[i] += zones[i].at(0) + walls.at_hole(i).at(hole.pressure).value;
    if (!domain.definition.fracture.non_local() || !hole.radial() || hole.volume == 0) continue;
    const RadialSpread spread = radial_spread(domain, state, i);
    openings[i] = spread.at(&Profile::aperture, 0) - spread.initial_aperture;
  }
  return openings;
}

/// The greatest along the front of an elastic crack. Where the front moves it is the toughness, and
/// elsewhere it follows from the opening behind the front. Collective.
double stress_intensity(const Domain& domain, const State& state) {
  if (state.injected() == 0) return 0;
  std::array most{0.0};
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    if (state.holes[i].radial())
      most[0] = std::max(most[0], radial_spread(domain, state, i).stress_intensity);
  }
  if (!on_grid(state)) return most[0];
  const Elastic& rock = domain.definition.fracture.elastic_ground();
  const CrackTip unit_tip({rock.youngs_modulus, rock.poissons_ratio, 1}, {});
  domain.grid.for_owned([&](std::size_t k) {
    if (state.full[k] == 0 || state.distance[k] > 2 * domain.plane.grid.cell) return;
    const double opening = state.volume[k] / state.available_area[k];
    most[0] = std::max(most[0], opening / unit_tip.opening(state.distance[k], 0));
  });
  domain.grid.ranks().greatest(most);
  return std::min(most[0], rock.toughness);
}

/// Adds each hole's reading, and the figures that are the sum or the greatest of those.
void read_holes(const Domain& domain, const State& state, const BodyLabels& labels,
                const std::vector<Body>& bodies, const WallLaws& walls,
                const std::vector<ZoneOpening>& zones, Sample& sample) {
  const Case& c = domain.definition;
  const std::vector<double> radii = hole_radii(domain, state, bodies);
  const std::vector<double> openings = hole_openings(domain, state, walls, zones);
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const HoleState& hole = state.holes[i];
    const double opening = openings[i];
    HoleReading& reading = sample.holes.emplace_back();
    reading.pressure = domain.wells[i].entry_pressure + hole.pressure;
    reading.rate = hole.rate;
    reading.volume = hole.volume;
    reading.radius = radii[i];
    reading.aperture = domain.wells[i].aperture + opening;
    reading.reynolds = reynolds_at(c, hole, state.time, reading.aperture);
    if (labels.of_hole[i] != no_body) {
      const Body& body = bodies[labels.of_hole[i]];
      reading.body_radius = body.radius;
      reading.oldest_age = body.oldest_age + (c.grout.clock == Clock::age ? c.grout.hose_time : 0);
      reading.holes_in_body = static_cast<int>(body.holes.size());
    }
    sample.rate += hole.rate;
    sample.reynolds = std::max(sample.reynolds, reading.reynolds);
    sample.ground.opening = std::max(sample.ground.opening, opening);
  }
}

/// The hole with the highest pressure among those being pumped, or else the last to end.
std::size_t leading_hole(const State& state, const Sample& sample) {
  const auto precedence = [&](std::size_t i) {
    const HoleState& hole = state.holes[i];
    return std::tuple(hole.pumping(), hole.activated(), hole.pumping() ? 0 : hole.end,
                      sample.holes[i].pressure);
  };
  std::size_t lead = 0;
  for (std::size_t i = 1; i < state.holes.size(); ++i)
    lead = precedence(i) > precedence(lead) ? i : lead;
  return lead;
}

}  // namespace

Sample sample_of(const Domain& domain, const State& state) {
  const LogScope logged(LogEvent::planar_output);
  const BodyLabels labels = label_bodies(domain, state);
  const WallLaws walls(domain, state);
  const std::vector<Body> bodies = measure_bodies(domain, state, labels);
  Sample sample;
  sample.time = state.time;
  sample.radius = equal_radius(domain, state, state.area);
  sample.volume = state.injected();
  const std::vector<ZoneOpening> zones = zone_openings(domain, state);
  read_holes(domain, state, labels, bodies, walls, zones, sample);
  const std::size_t lead = leading_hole(state, sample);
  sample.pressure = sample.holes[lead].pressure;
  sample.aperture = sample.holes[lead].aperture;
  const HoleState& hole = state.holes[lead];
  // The limit is that of the step which ends here, and a new period may begin at the same time.
  const double own_time =
      std::clamp(std::min(state.time, hole.end) - state.step / 2 - hole.start, 0.0, state.time);
  sample.limit = control::binding_limit(
      hole.control, domain.wells[lead].period(own_time).at(own_time), hole.volume);
  if (domain.cracks()) sample.stress_intensity = stress_intensity(domain, state);
  sample.probes = read_probes(domain, state, walls, zones);
  add_ground(domain, state, labels, bodies, walls, sample);
  for (const ZoneOpening& zone : zones)
    sample.jacked_radius = std::max(sample.jacked_radius, zone.disc.radius);
  return sample;
}

}  // namespace groutflow::planar
