#include "solver/planar/walls.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/bodies.hpp"

namespace groutflow::planar {
namespace {

/// The radius of a disc with the area of each body and of its holes, after a step.
std::vector<double> expected_radii(const Domain& domain, const State& state,
                                   const BodyLabels& labels, double step) {
  std::vector<double> sums(2 * labels.count);  // the area and its growth
  for (const std::size_t k : labels.grouted) {
    sums[2 * labels.of_cell[k]] += state.available_area[k] * state.fill[k];
    sums[2 * labels.of_cell[k] + 1] += state.growth[k];
  }
  domain.grid.ranks().sum(sums);
  const double hole_radius = domain.definition.borehole.radius;
  std::vector<double> radii;
  for (std::size_t body = 0; body < labels.count; ++body) {
    const double area = std::max(sums[2 * body], 0.0);
    const auto holes = std::max<std::ptrdiff_t>(std::ranges::count(labels.of_hole, body), 1);
    radii.push_back(std::sqrt((area + std::clamp(step * sums[2 * body + 1], 0.0, area / 2)) / pi +
                              static_cast<double>(holes) * hole_radius * hole_radius));
  }
  return radii;
}

}  // namespace

WallLaws::WallLaws(const Domain& domain, const State& state)
    : domain_(domain), cells_(state.compliance) {
  for (const HoleState& hole : state.holes) holes_.push_back(hole.compliance);
}

WallLaws::WallLaws(const Domain& domain, const State& state, double step)
    : WallLaws(domain, state) {
  if (!domain.local_walls()) return;
  const Case& c = domain.definition;
  const BodyLabels labels = label_bodies(domain, state);
  std::vector<double> of_bodies = expected_radii(domain, state, labels, step);
  for (double& value : of_bodies) value = local_aperture<0>(c, value).compliance.value;
  const double unloaded = domain.wall_law.compliance.value;
  const auto of = [&](std::size_t body) { return body == no_body ? unloaded : of_bodies[body]; };
  domain.grid.for_owned([&](std::size_t k) {
    cells_[k] = of(labels.of_cell[k]);
    if (labels.of_cell[k] != no_body) return;
    for (const std::size_t other : domain.grid.neighbours(k))
      cells_[k] = std::max(cells_[k], of(labels.of_cell[other]));
  });
  domain.grid.update_ghosts(cells_);
  std::ranges::transform(labels.of_hole, holes_.begin(), of);
}

void WallLaws::store_in(State& state) const {
  state.compliance = cells_;
  for (std::size_t hole = 0; hole < holes_.size(); ++hole)
    state.holes[hole].compliance = holes_[hole];
}

double tip_opening(LocalAperture<0> walls, double initial, double behind) {
  const double opening = walls.at(behind).value;
  if (opening <= 0) return 0;
  walls.initial = initial;
  // At one speed, each stretch is as long as its integral of b^2 dp. These lengths are in cells.
  const double jacked = walls.potential(behind);
  const double length = 1.5 * jacked / (jacked + initial * initial * walls.threshold);
  if (length <= 0.5) return 0;
  return opening * (length - 0.5) * std::pow(1 - 0.5 / length, tip_power) / (1 + tip_power);
}

double updated_pressure(LocalAperture<0> walls, double initial, double pressure, double update) {
  if (update <= 0 || initial == 0 || !walls.opened_by(pressure + update)) return pressure + update;
  walls.initial = initial;
  const double from = std::max(pressure, walls.threshold);
  const double aperture = walls.at(from).value;
  const double compliance = walls.compliance_at(from);
  const double widening = compliance * (pressure + update - from) / aperture;
  return from + aperture * std::expm1(std::log1p(4 * widening) / 4) / compliance;
}

}  // namespace groutflow::planar
