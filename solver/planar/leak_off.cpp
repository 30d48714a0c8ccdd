#include "solver/planar/leak_off.hpp"

#include <algorithm>
#include <cmath>

#include "models/losses/loss_law.hpp"

namespace groutflow::planar {
namespace {

/// The growth of the square of the loss in the step.
double exposure(const TimeStep& step) {
  return loss_law(step.domain.definition).constant * step.size;
}

/// The growth of a cell's mean loss. Its wet part is taken as two halves, whose losses lie one
/// standard deviation on either side of the mean.
double growth(const State& state, std::size_t k, double exposure) {
  const double mean = state.loss[k];
  const double deviation =
      std::min(std::sqrt(std::max(state.loss_squared[k] - mean * mean, 0.0)), mean);
  const auto of_half = [exposure](double loss) {
    return exposure / (std::sqrt(loss * loss + exposure) + loss);
  };
  return exposure > 0 ? (of_half(mean - deviation) + of_half(mean + deviation)) / 2 : 0;
}

double covered_area(const State& state, std::size_t k) {
  return state.available_area[k] * std::clamp(state.fill[k], 0.0, 1.0);
}

void update_ghosts(const Grid& grid, State& state) {
  for (Field* field : {&state.wetted_area, &state.loss, &state.loss_squared, &state.leaked_change})
    grid.update_ghosts(*field);
}

}  // namespace

double loss_of_wet_part(const TimeStep& step, std::size_t k) {
  const State& from = step.from;
  return std::min(from.wetted_area[k], covered_area(from, k)) * growth(from, k, exposure(step));
}

double loss_behind_front(const TimeStep& step) { return 2.0 / 3 * std::sqrt(exposure(step)); }

Dual<1> loss_of_new_part(const TimeStep& step, std::size_t k, const Dual<1>& area) {
  const Dual<1> added = area - step.from.wetted_area[k];
  return added.value > 0 ? loss_behind_front(step) * added : 0.0;
}

void record_losses(const TimeStep& step, State& next) {
  const State& from = step.from;
  const double whole = exposure(step);
  step.domain.grid.for_owned([&](std::size_t k) {
    next.leaked[k] += next.leaked_change[k];
    const double before = from.wetted_area[k];
    const double area = next.wetted_area[k] = std::max(before, covered_area(next, k));
    if (area == 0) return;
    // Where the supply fell short, the time since the front's arrival runs that much more slowly.
    const double most = before * growth(from, k, whole);
    const double exposed =
        most > 0 ? whole * std::clamp(next.leaked_change[k] / most, 0.0, 1.0) : 0;
    next.loss[k] =
        std::lerp(loss_behind_front(step), from.loss[k] + growth(from, k, exposed), before / area);
    next.loss_squared[k] = std::lerp(whole / 2, from.loss_squared[k] + exposed, before / area);
  });
  update_ghosts(step.domain.grid, next);
}

void map_losses(const Domain& domain, const RadialSpread& spread, std::size_t hole,
                const std::vector<std::size_t>& cells, State& state) {
  const double width = domain.plane.grid.cell;
  std::array sum{0.0};
  for (const std::size_t k : cells) {
    const double outer =
        std::min(domain.distance(domain.wells[hole], k) + width / 2, spread.radius);
    const double inner = std::max(outer - width * state.fill[k], 0.0);
    // Two-point Gauss-Legendre quadrature.
    const double first = spread.at(&Profile::loss, std::lerp(inner, outer, 0.2113));
    const double second = spread.at(&Profile::loss, std::lerp(inner, outer, 0.7887));
    state.wetted_area[k] = covered_area(state, k);
    state.loss[k] = (first + second) / 2;
    state.loss_squared[k] = (first * first + second * second) / 2;
    state.leaked_change[k] = 0;
    sum[0] += state.leaked[k] = state.wetted_area[k] * (state.loss[k] + 1e-30);
  }
  domain.grid.ranks().sum(sum);
  for (const std::size_t k : cells)
    state.leaked[k] *= sum[0] > 0 ? spread.leaked_volume / sum[0] : 0;
  update_ghosts(domain.grid, state);
}

}  // namespace groutflow::planar
