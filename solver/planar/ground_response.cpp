#include "solver/planar/ground_response.hpp"

#include <cmath>

#include "solver/planar/front.hpp"

namespace groutflow::planar {

void add_ground(const Medium& medium, const State& state, Sample& sample) {
  const Grid& grid = medium.grid;
  const LocalAperture<0> walls = walls_at(medium, equal_radius(medium, state, state.area));
  const std::optional<Overburden> above = medium.definition.ground.overburden();
  const Hole& hole = medium.wells.front().hole;
  std::array<double, 5> sums{};  // grout, opened volume, opened area, force and heave
  grid.for_owned([&](std::size_t k) {
    if (state.volume[k] == 0) return;
    const double area = state.room[k] * fill_of(medium, state, walls, k);
    const double opened = medium.rigid() ? 0 : state.volume[k] - area * medium.aperture[k];
    sums[0] += state.volume[k];
    if (above) sums[3] += area * (medium.entry_pressure(grid.x(k), grid.y(k)) + state.pressure[k]);
    if (opened <= 1e-9 * std::abs(state.volume[k])) return;
    sums[1] += opened;
    sums[2] += area;
    const double distance = std::hypot(grid.x(k) - hole.x, grid.y(k) - hole.y);
    if (above) sums[4] += above->point_heave(opened, distance);
  });
  grid.ranks().sum(sums);
  sample.mass_error = sample.volume > 0 ? std::abs(sums[0] / sample.volume - 1) : 0;
  sample.jacked_radius = sums[2] > 0 ? equal_radius(medium, state, sums[2]) : 0;
  sample.ground = {sample.ground.opening, sums[1], sums[4], sums[3],
                   above ? sums[3] / above->cone_weight(sample.radius) : 0};
}

}  // namespace groutflow::planar
