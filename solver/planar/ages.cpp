#include "solver/planar/ages.hpp"

#include <algorithm>

namespace groutflow::planar {

namespace {

/// The leading edge of a crack lies in its tip cells, which have no unknowns, and passes from each
/// to the next.
double oldest_round(const TimeStep& step, std::size_t k) {
  double oldest = 0;
  for (std::size_t place = 0; place < 9; ++place) {
    const std::size_t other = step.domain.grid.around(k, place);
    if (step.from.volume[other] > 0) oldest = std::max(oldest, step.from.age[other]);
  }
  return oldest;
}

/// Cells with no unknown in the step grow older by its length. One that was dry takes the mean age
/// of its full neighbours, which is the age of the leading edge that enters it.
void age_cells_outside_step(const TimeStep& step, const Numbering& numbering, State& next) {
  const Grid& grid = step.domain.grid;
  grid.for_owned([&](std::size_t k) {
    if (numbering.has(k)) return;
    next.ageing[k] = 1;
    next.age[k] = step.from.age[k] + step.size;
    if (step.from.volume[k] > 0) return;
    if (step.domain.cracks()) {
      next.age[k] = oldest_round(step, k) + step.size;
      return;
    }
    double sum = 0;
    double count = 0;
    for (const std::size_t other : grid.neighbours(k)) {
      if (!numbering.has(other)) continue;
      sum += next.full[other] * next.age[other];
      count += next.full[other];
    }
    if (count > 0) next.age[k] = sum / count;
  });
}

/// Grout that slides from one partly filled cell into another takes its age along.
void mix_sliding_grout(const TimeStep& step, const Sliding& sliding, State& next) {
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
void age_newly_full_cells(const TimeStep& step, const Numbering& numbering, const Flows& flows,
                          State& next) {
  const Grid& grid = step.domain.grid;
  const Field lead = next.age;
  for (const std::size_t k : numbering.cells()) {
    if (step.from.full[k] > 0 || next.full[k] == 0) continue;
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
    for (const Feed& feed : flows.feeds) {
      if (feed.cell != k || feed.rate <= 0) continue;
      rate += feed.rate;
      age += feed.rate * step.fresh_age(feed.hole);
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
bool Ages::transport(const TimeStep& step, const Numbering& numbering, const Flows& flows,
                     State& next) {
  const Grid& grid = step.domain.grid;
  const State& from = step.from;
  const bool by_age = step.domain.definition.grout.clock == Clock::age;
  const std::vector<std::size_t>& cells = numbering.cells();
  Coefficients matrix{
      std::vector<Stencil>(cells.size()), {}, std::vector<double>(from.holes.size(), 1)};
  std::vector<double> change(cells.size() + from.holes.size());
  const auto mix = [&](std::size_t place, double rate, double age) {
    matrix.cells[place][centre] += step.size * rate;
    change[place] += step.size * rate * (age - from.age[cells[place]]);
  };
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    const double volume = std::max(from.volume[k], 0.0) + 1e-12 * next.injected() + 1e-100;
    matrix.cells[place][centre] = volume;
    change[place] = step.size * volume;
    const std::array<double, 4> out = outflows(grid, flows.edges, k);
    for (std::size_t side = 0; side < 4 && from.full[k] > 0; ++side) {
      if (out[side] >= 0) continue;
      mix(place, -out[side], from.age[grid.neighbours(k)[side]]);
      matrix.cells[place][beside[side]] = step.size * out[side];
    }
  }
  for (const Feed& feed : flows.feeds) {
    const std::size_t place = numbering.place(feed.cell);
    const double fresh = step.fresh_age(feed.hole);
    if (from.full[feed.cell] > 0 && next.holes[feed.hole].rate > 0) {
      mix(place, std::max(feed.rate, 0.0), fresh);
    } else if (from.volume[feed.cell] == 0) {
      change[place] =
          matrix.cells[place][centre] * (fresh + (by_age ? step.size : 0) - from.age[feed.cell]);
    }
  }
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const double diagonal = matrix.cells[place][centre];
    for (double& entry : matrix.cells[place]) entry /= diagonal;
    change[place] /= diagonal;
  }
  system_.renumber(numbering);
  if (!system_.solve(matrix, change, 1e-8)) return false;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    next.age[k] = std::max(from.age[k] + change[place], 0.0);
    next.ageing[k] = by_age ? std::clamp(change[place] / step.size, 0.0, 1.0) : 1;
  }
  grid.update_ghosts(next.age);
  return true;
}

bool Ages::carry(const TimeStep& step, const Numbering& numbering, const Flows& flows,
                 const std::optional<Sliding>& sliding, State& next) {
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
  if (!transport(step, numbering, flows, next)) return false;
  age_cells_outside_step(step, numbering, next);
  if (sliding) mix_sliding_grout(step, *sliding, next);
  age_newly_full_cells(step, numbering, flows, next);
  grid.update_ghosts(next.age);
  grid.update_ghosts(next.ageing);
  return true;
}

}  // namespace groutflow::planar
