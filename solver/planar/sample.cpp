#include "solver/planar/sample.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/front.hpp"
#include "solver/planar/ground_response.hpp"
#include "solver/planar/survey.hpp"

namespace groutflow::planar {
namespace {

/// Probes lie along x from the first hole.
std::vector<ProbeReading> read_probes(const Medium& medium, const State& state) {
  const std::vector<double>& radii = medium.definition.output.probes;
  const Grid& grid = medium.grid;
  const Hole& hole = medium.wells.front().hole;
  const double cell = grid.shape().cell;
  const double nearest = grid.shape().well_zone(medium.definition.borehole.radius) + 1.01 * cell;
  std::vector<double> sums(4 * radii.size());  // weight of the wet cells, pressure, aperture, fill
  const LocalAperture<0> walls = walls_at(medium, equal_radius(medium, state, state.area));
  if (radii.empty()) return {};
  grid.for_owned([&](std::size_t k) {
    const double across = 1 - std::abs(grid.y(k) - hole.y) / cell;
    for (std::size_t i = 0; i < radii.size() && across > 0; ++i) {
      const double weight =
          across *
          std::max(1 - std::abs(grid.x(k) - hole.x - std::max(radii[i], nearest)) / cell, 0.0);
      const double fill = weight > 0 ? fill_of(medium, state, walls, k) : 0;
      sums[4 * i] += fill > 0 ? weight : 0;
      sums[4 * i + 1] += fill > 0 ? weight * state.pressure[k] : 0;
      sums[4 * i + 2] += weight * medium.aperture[k];
      sums[4 * i + 3] += weight * fill;
    }
  });
  grid.ranks().sum(sums);
  std::vector<ProbeReading> readings;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const bool wet = sums[4 * i + 3] > 0.5;
    double pressure = wet ? sums[4 * i + 1] / sums[4 * i] : 0;
    if (wet && radii[i] < nearest)
      pressure = zone_pressure(medium, state, 0, radii[i], nearest, pressure);
    const double entry = medium.entry_pressure(hole.x + radii[i], hole.y);
    const double water =
        entry - medium.definition.entry_pressure() + medium.definition.ground.water_pressure;
    readings.push_back(
        {radii[i], wet ? entry + pressure : water, sums[4 * i + 2] + walls.at(pressure).value});
  }
  return readings;
}

}  // namespace

Sample sample_of(const Medium& medium, const State& state) {
  const Case& c = medium.definition;
  Sample sample;
  sample.time = state.time;
  sample.radius = equal_radius(medium, state, state.area);
  sample.volume = state.injected();
  std::size_t lead = 0;
  const auto weight = [&](std::size_t i) {
    const HoleState& hole = state.holes[i];
    return std::tuple(hole.pumping(), hole.drilled(), hole.pumping() ? 0 : hole.end,
                      medium.wells[i].entry_pressure + hole.pressure);
  };
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const HoleState& hole = state.holes[i];
    sample.rate += hole.rate;
    sample.holes.push_back(
        {medium.wells[i].entry_pressure + hole.pressure, hole.rate, hole.volume});
    if (weight(i) > weight(lead)) lead = i;
  }
  const HoleState& hole = state.holes[lead];
  sample.pressure = sample.holes[lead].pressure;
  sample.ground.opening =
      walls_at(medium, equal_radius(medium, state, state.area)).at(hole.pressure).value;
  sample.aperture = medium.wells[lead].aperture + sample.ground.opening;
  sample.limit = hole.control == Control::rate
                     ? Limit::rate
                     : (hole.control == Control::gin ? Limit::gin : Limit::pressure);
  const double since = c.grout.clock == Clock::age
                           ? (state.time - hole.first_flow) / 2 + c.grout.hose_time
                           : state.time - hole.start;
  if (hole.rate > 0)
    sample.reynolds = wall_reynolds(rheology_at(c.grout, since), c.grout.density,
                                    hole.rate / (2 * pi * c.borehole.radius), sample.aperture);
  sample.probes = read_probes(medium, state);
  add_ground(medium, state, sample);
  return sample;
}

}  // namespace groutflow::planar
