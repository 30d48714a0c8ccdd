#include "solver/planar/sample.hpp"

#include <algorithm>
#include <cmath>

#include "models/walls/crack_tip.hpp"
#include "solver/control/pump_control.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/elastic/zone_opening.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/ground_response.hpp"
#include "solver/planar/probes.hpp"
#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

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
