#include "solver/planar/time_step.hpp"

#include <algorithm>
#include <cmath>

#include "models/design/water_test.hpp"

namespace groutflow::planar {

Bdf2::Bdf2(const State& from, double step_size, bool backward_euler)
    : size(step_size), implicit_step(size) {
  if (backward_euler || from.step == 0 || from.restart_bdf2) return;
  const double ratio = size / from.step;
  implicit_step = size * (1 + ratio) / (1 + 2 * ratio);
  history_coefficient = ratio * ratio / (1 + 2 * ratio);
}

Rheology TimeStep::grout(double age) const {
  const Grout& laws = domain.definition.grout;
  Rheology now = rheology_at(
      laws, std::max(age, 1e-6 * size) + (laws.clock == Clock::age ? laws.hose_time : 0));
  // A grout whose viscosity starts from zero would run down a dip, or into a split, at an infinite
  // speed. It is therefore kept at least as viscous as water.
  // An elastic crack's own stiffness bounds that speed, unless fresh grout keeps entering it.
  const bool unbounded =
      domain.cracks() ? laws.clock == Clock::age
                      : domain.body_force != std::array<double, 2>{} || domain.definition.splits();
  if (unbounded && exponent_from_zero(laws.consistency) > 0)
    now.consistency = std::max(now.consistency, water_viscosity);
  return now;
}

double TimeStep::fresh_age(std::size_t hole) const {
  return domain.definition.grout.clock == Clock::age ? 0
                                                     : from.time + size - from.holes[hole].start;
}

std::vector<Square> TimeStep::squares(const Numbering& numbering, const Field& full,
                                      const Field& pressure, double pressure_scale) const {
  const double cell = domain.plane.grid.cell;
  const std::size_t stride = domain.grid.stride();
  const std::array<std::size_t, 4> corners{0, 1, stride, stride + 1};
  std::vector<Square> found;
  double last_age = -1;
  Rheology there;
  for (std::size_t k = 0; k + stride + 1 < full.size(); ++k) {
    if (full[k] + full[k + 1] + full[k + stride] + full[k + stride + 1] == 0 ||
        (k + 1) % stride == 0)
      continue;
    std::uint32_t edges = 0;
    double mean_age = 0;
    double weights = 0;
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const std::size_t a = k + corners[ends[edge][0]];
      const std::size_t b = k + corners[ends[edge][1]];
      if (!numbering.has(a) || !numbering.has(b)) continue;
      edges |= 1U << edge;
      // A cell's age is that of the grout which leaves it, so the mean by flow is the corner's.
      const double drop = pressure[a] - pressure[b] + domain.body_force[edge / 2] * cell;
      const bool forward = from.full[a] == from.full[b] ? drop > 0 : from.full[a] > 0;
      const double weight = std::abs(drop) + 1e-9 * pressure_scale;
      weights += weight;
      mean_age += weight / weights * (age(forward ? a : b) - mean_age);
    }
    if (edges == 0) continue;
    if (mean_age != last_age) there = grout(last_age = mean_age);
    found.push_back({static_cast<std::uint32_t>(k), edges, there.consistency, there.yield_stress});
  }
  return found;
}

}  // namespace groutflow::planar
