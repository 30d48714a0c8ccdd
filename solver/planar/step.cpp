#include "solver/planar/step.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/planar/radial_mapping.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// Dry cells next to full ones join the front. So do those that a hole feeds.
std::vector<std::size_t> wet_cells(const Domain& domain, const State& state) {
  std::vector<std::size_t> cells;
  const std::size_t stride = domain.grid.stride();
  const Field& full = state.full;
  const Field in_radial_start = radial_cells(domain, state);
  domain.grid.for_owned([&](std::size_t k) {
    if (full[k] + full[k + 1] + full[k - 1] + full[k + stride] + full[k - stride] > 0 &&
        state.available_area[k] > 0 && in_radial_start[k] == 0)
      cells.push_back(k);
  });
  const auto before = std::ssize(cells);
  for (const RingCell& ring : domain.ring) {
    if (state.holes[ring.hole].linked()) cells.push_back(ring.cell);
  }
  std::sort(cells.begin() + before, cells.end());
  std::inplace_merge(cells.begin(), cells.begin() + before, cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace

Step::Step(const Domain& ground, const State& state, const Bdf2& time)
    : TimeStep{time, ground, state},
      walls(domain, from, size),
      guess(from.pressure),
      numbering(domain.grid, wet_cells(domain, from), from.holes.size()) {
  const LogScope logged(LogEvent::planar_setup);
  if (history_coefficient > 0) {
    for (std::size_t k = 0; k < guess.size(); ++k) {
      const double change = size * from.trend[k];
      guess[k] = domain.rigid() || change <= 0
                     ? guess[k] + change
                     : updated_pressure(walls.in_cell(k), domain.aperture[k], guess[k], change);
    }
  }
  for (std::size_t hole = 0; hole < from.holes.size(); ++hole) guess_hole(hole);
  std::vector<NextPumping> pumping(supplies.size());
  std::ranges::transform(supplies, pumping.begin(), [this](const Supply& supply) {
    return NextPumping{supply.volume / size, supply.pressure};
  });
  zones = zone_openings(domain, from, pumping);
  find_scales();
  if (domain.allows_sliding())
    sliding = sliding_in_step(domain, from, numbering, size,
                              [this](std::size_t k) { return grout(age(k)); });
  for (const RingCell& ring : domain.ring) {
    const bool first = from.holes[ring.hole].volume == 0 && from.volume[ring.cell] == 0;
    if (first && from.holes[ring.hole].linked() && from.full[ring.cell] > 0) {
      const double stored =
          supplies[ring.hole].volume /
          (walls.at_hole(ring.hole).compliance.value * domain.wells[ring.hole].area);
      guess[ring.cell] = std::min(hole_guess[ring.hole] / 2, stored);
    }
  }
  domain.grid.update_ghosts(guess);
  if (domain.local_walls() && !domain.definition.splits()) find_jacking_edges();
  for (const std::size_t k : numbering.cells()) {
    if (from.full[k] == 0) front.push_back(front_cell(k));
  }
  for (const RingCell& ring : domain.ring) {
    if (from.holes[ring.hole].linked()) add_link(ring);
  }
  for (const FrontCell& cell : front) {
    const double expected =
        from.volume[cell.cell] + slid_in(cell.cell) +
        (history_coefficient > 0 ? size / from.step * from.volume_change[cell.cell] : 0);
    guess[cell.cell] = cell.empty_pressure +
                       cell.pressure_span * std::min(expected / cell.capacity, cell.max_fill);
  }
  if (domain.leaks()) find_leaks();
  domain.grid.update_ghosts(guess);
  for (const RingPath& path : domain.ring_paths) add_cross_flow(path);
}

void Step::find_scales() {
  const double cell = domain.plane.grid.cell;
  // Pressure, aperture and compliance.
  std::array<double, 3> greatest{std::hypot(domain.body_force[0], domain.body_force[1]) * cell, 0,
                                 0};
  for (const double pressure : hole_guess) greatest[0] = std::max(greatest[0], std::abs(pressure));
  for (const std::size_t k : numbering.cells()) {
    greatest[0] = std::max(greatest[0], from.pressure[k] * from.full[k]);
    greatest[1] = std::max(greatest[1], aperture(k));
    if (!domain.rigid()) greatest[2] = std::max(greatest[2], walls.in_cell(k).compliance.value);
  }
  domain.grid.ranks().greatest(greatest);
  // A scale that fell with the pressure in a pause would let the grout flow freely after it.
  pressure_scale = std::max({greatest[0], 0.1 * from.pressure_scale, 1e-100});
  const LocalAperture<0> widest = domain.walls(
      greatest[2], greatest[1] > 0 ? greatest[1] : domain.definition.fracture.aperture);
  const double aperture = widest.at(pressure_scale).value;
  volume_scale = std::max(from.injected(), tuning::first_fill * aperture * cell * cell);
  unit_mobility =
      12 * volume_scale / (aperture * aperture * aperture * pressure_scale * implicit_step);
}

}  // namespace groutflow::planar
