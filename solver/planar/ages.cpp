#include "solver/planar/ages.hpp"

#include <algorithm>

namespace groutflow::planar {

namespace {

/// Cells with no unknown in the step grow older by its length. One that was dry takes the mean age
/// of its full neighbours, which is the age of the leading edge that enters it.
void age_cells_outside_step(const Step& step, State& next) {
  const Grid& grid = step.domain.grid;
  grid.for_owned([&](std::size_t k) {
    if (step.numbering.has(k)) return;
    next.ageing[k] = 1;
    next.age[k] = step.from.age[k] + step.size;
    if (step.from.volume[k] > 0) return;
    double sum = 0;
    double count = 0;
    for (const std::size_t other : grid.neighbours(k)) {
      if (!step.numbering.has(other)) continue;
      sum += next.full[other] * next.age[other];
      count += next.full[other];
    }
    if (count > 0) next.age[k] = sum / count;
  });
}

/// Grout that slides from one partly filled cell into another takes its age along.
void mix_sliding_grout(const Step& step, const Sliding& sliding, State& next) {
  const Grid& grid = step.domain.grid;
  const State& from = step.from;
  grid.for_owned([&](std::size_t k) {
    if (from.full[k] > 0) return;
    double volume = 0;
    double age = 0;
    const std::array<double, 4> out = outflows(grid, sliding.flow, k);
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t other = grid.neighbours(k)[side];
      const double in = (1 - from.full[other]) * step.size * std::max(-out[side], 0.0);
      volume += in;
      age += in * (from.age[other] + step.size);
    }
    if (volume > 0)
      next.age[k] = std::lerp(next.age[k], age / volume, volume / std::max(next.volume[k], volume));
  });
}

/// A cell that has just filled takes the age at its far side, which lies between that of the grout
/// coming in and that of the leading edge.
void age_newly_full_cells(const Step& step, const Flows& flows, State& next) {
  const Grid& grid = step.domain.grid;
  const Field lead = next.age;
  for (const FrontCell& cell : step.front) {
    const std::size_t k = cell.cell;
    if (next.full[k] == 0) continue;
    double rate = 0;
    double age = 0;
    double ageing = 0;
    const std::array<double, 4> out = outflows(grid, flows.edges, k);
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t other = grid.neighbours(k)[side];
      const double in = step.from.full[other] * std::max(-out[side], 0.0);
      rate += in;
      age += in * lead[other];
      ageing += in * step.from.ageing[other];
    }
    for (std::size_t i = 0; i < step.links.size(); ++i) {
      if (step.links[i].ring->cell != k || flows.links[i] <= 0) continue;
      rate += flows.links[i];
      age += flows.links[i] * step.fresh_age(step.links[i].ring->hole);
    }
    if (rate == 0) continue;
    const double kept = next.volume[k] / (std::max(step.from.volume[k], 0.0) + step.size * rate);
    next.age[k] = std::lerp(age / rate, lead[k], std::min(kept, 1.0));
    if (step.domain.definition.grout.clock == Clock::age) next.ageing[k] = ageing / rate;
  }
}

}  // namespace

Ages::Ages(const Domain& domain) : system_(domain.grid, LinearSystem::Kind::transport, false) {}

// Implicit upwinding gives a full cell the age of the grout that leaves it, which is exact in
// steady flow. A front cell has the age of its leading edge.
bool Ages::transport(const Step& step, const Flows& flows, State& next) {
  const Grid& grid = step.domain.grid;
  const State& from = step.from;
  const bool by_age = step.domain.definition.grout.clock == Clock::age;
  const std::vector<std::size_t>& cells = step.numbering.cells();
  Coefficients matrix{
      std::vector<Stencil>(cells.size()), {}, std::vector<double>(from.holes.size(), 1)};
  std::vector<double> change(cells.size() + from.holes.size());
  const auto mix = [&](std::size_t place, double rate, double age) {
    matrix.cells[place][centre] += step.size * rate;
    change[place] += step.size * rate * (age - from.age[cells[place]]);
  };
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    const double volume = std::max(from.volume[k], 0.0) + 1e-12 * step.volume_scale;
    matrix.cells[place][centre] = volume;
    change[place] = step.size * volume;
    const std::array<double, 4> out = outflows(grid, flows.edges, k);
    for (std::size_t side = 0; side < 4 && from.full[k] > 0; ++side) {
      if (out[side] >= 0) continue;
      mix(place, -out[side], from.age[grid.neighbours(k)[side]]);
      matrix.cells[place][beside[side]] = step.size * out[side];
    }
  }
  for (std::size_t i = 0; i < step.links.size(); ++i) {
    const RingCell& ring = *step.links[i].ring;
    const std::size_t place = step.numbering.place(ring.cell);
    const double fresh = step.fresh_age(ring.hole);
    if (from.full[ring.cell] > 0 && next.holes[ring.hole].rate > 0) {
      mix(place, std::max(flows.links[i], 0.0), fresh);
    } else if (from.volume[ring.cell] == 0) {
      change[place] =
          matrix.cells[place][centre] * (fresh + (by_age ? step.size : 0) - from.age[ring.cell]);
    }
  }
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const double diagonal = matrix.cells[place][centre];
    for (double& entry : matrix.cells[place]) entry /= diagonal;
    change[place] /= diagonal;
  }
  system_.renumber(step.numbering);
  if (!system_.solve(matrix, change, 1e-8)) return false;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    next.age[k] = std::max(from.age[k] + change[place], 0.0);
    next.ageing[k] = by_age ? std::clamp(change[place] / step.size, 0.0, 1.0) : 1;
  }
  grid.update_ghosts(next.age);
  return true;
}

bool Ages::carry(const Step& step, const Flows& flows, State& next) {
  const Grid& grid = step.domain.grid;
  const Grout& grout = step.domain.definition.grout;
  // On the elapsed clock, grout from holes that began together is all of one age.
  double first = infinity;
  double last = 0;
  for (const HoleState& hole : next.holes) {
    first = hole.activated() ? std::min(first, hole.start) : first;
    last = hole.activated() ? std::max(last, hole.start) : last;
  }
  if (grout.clock == Clock::elapsed && first == last) {
    std::fill(next.age.begin(), next.age.end(), next.time - first);
    return true;
  }
  if (!transport(step, flows, next)) return false;
  age_cells_outside_step(step, next);
  if (step.sliding) mix_sliding_grout(step, *step.sliding, next);
  age_newly_full_cells(step, flows, next);
  grid.update_ghosts(next.age);
  grid.update_ghosts(next.ageing);
  return true;
}

}  // namespace groutflow::planar
