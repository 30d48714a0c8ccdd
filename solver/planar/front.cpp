#include "solver/planar/front.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow::planar {
namespace {

/// A cell may owe this share of its capacity before the front draws back into those behind it.
constexpr double greatest_debt = 0.25;
/// Walls that open keep this share of a surplus. At a half, a thin film runs ahead of a split.
constexpr double kept_by_walls = 0.75;

/// Volumes and last gains on their way to other cells.
struct Handover {
  Field volume;
  Field gained;
};

void take_solution(const Step& step, const Solved& solved, State& next) {
  const State& from = step.from;
  auto front = step.front.begin();
  for (const std::size_t k : step.numbering.cells()) {
    const double pressure = next.pressure[k] = solved.pressures.cells[k];
    double before = from.pressure[k];
    if (from.full[k] > 0) {
      next.volume[k] = from.room[k] * (step.medium.aperture[k] + step.opening(pressure).value);
    } else {
      next.volume[k] = step.held(*front, pressure).value;
      before = front->empty + front->span * from.volume[k] / front->capacity;
      // The pressure of a cell that is brim full has leapt, and will not go on so.
      if (pressure > front->empty + front->span * front->most) before = pressure;
      next.full[k] = next.volume[k] >= front->capacity * (1 - 1e-12) ? 1 : 0;
      ++front;
    }
    next.gained[k] = next.volume[k] - from.volume[k];
    next.trend[k] = (pressure - before) / step.size;
  }
  step.medium.grid.refresh(next.full);
}

/// Each neighbour's share of what a newly full cell hands on: by the way in which it was filled,
/// and by how easily the neighbour takes it.
std::array<double, 4> onward_shares(const Step& step, const State& next, const Flows& flows,
                                    std::size_t k) {
  const Medium& medium = step.medium;
  const std::array<double, 4> out = outflows(medium.grid, flows, k);
  std::array<double, 4> shares{};
  double inflow = 0;
  for (const double flow : out) inflow += std::max(-flow, 0.0);
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t other = medium.grid.neighbours(k)[side];
    if (next.full[other] > 0 || next.room[other] == 0) continue;
    const double ease = medium.aperture[other] >= medium.aperture[k]
                            ? 1
                            : std::pow(medium.aperture[other] / medium.aperture[k], 3);
    shares[side] = ease * (0.01 + (inflow > 0 ? std::max(-out[side ^ 1U], 0.0) / inflow : 0));
  }
  return shares;
}

void hand_on(const Step& step, const Flows& flows, State& next, Handover& moving) {
  const Grid& grid = step.medium.grid;
  for (const FrontCell& cell : step.front) {
    const std::size_t k = cell.cell;
    const bool filled = next.full[k] > 0;
    if (!filled && next.volume[k] > -greatest_debt * cell.capacity) continue;
    std::array<double, 4> shares = onward_shares(step, next, flows, k);
    for (std::size_t side = 0; side < 4 && !filled; ++side)
      shares[side] = next.full[grid.neighbours(k)[side]];
    const double surplus = std::min(next.volume[k], cell.most * cell.capacity) - cell.capacity;
    const double volume = filled ? (1 - kept_by_walls * cell.opened) * surplus : next.volume[k];
    const double gained = (filled ? 1 - cell.opened : 1) * next.gained[k];
    next.volume[k] -= volume;
    next.gained[k] -= gained;
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (std::size_t side = 0; side < 4 && sum > 0; ++side) {
      moving.volume[grid.neighbours(k)[side]] += volume * shares[side] / sum;
      moving.gained[grid.neighbours(k)[side]] += gained * shares[side] / sum;
    }
  }
}

/// What found no cell, and what the iteration left over, goes where the front is moving. If it
/// moves nowhere, that grout never went in.
void close_books(const Grid& grid, State& next) {
  std::array<double, 3> sums{};  // volume, gain, and the front's gain
  grid.for_owned([&](std::size_t k) {
    sums[0] += next.volume[k];
    sums[1] += next.gained[k];
    if (next.full[k] == 0) sums[2] += std::max(next.gained[k], 0.0);
  });
  grid.ranks().sum(sums);
  const double lost = next.injected() - sums[0];
  double lost_gain = -sums[1];
  for (const HoleState& hole : next.holes) lost_gain += hole.gained;
  if (sums[2] > std::abs(lost) + std::abs(lost_gain)) {
    grid.for_owned([&](std::size_t k) {
      const double share = next.full[k] == 0 ? std::max(next.gained[k], 0.0) / sums[2] : 0;
      next.volume[k] += share * lost;
      next.gained[k] += share * lost_gain;
    });
    return;
  }
  HoleState& busiest = *std::max_element(
      next.holes.begin(), next.holes.end(), [](const HoleState& a, const HoleState& b) {
        return std::pair(a.gained, a.volume) < std::pair(b.gained, b.volume);
      });
  busiest.volume -= lost;
  busiest.gained -= lost_gain;
}

}  // namespace

double advance_of(const Step& step, const Solved& solved) {
  std::array most{0.0};
  for (const FrontCell& cell : step.front) {
    const double pressure = solved.pressures.cells[cell.cell];
    const double volume = std::min(step.held(cell, pressure).value, cell.most * cell.capacity);
    // A cell with little beyond it may fill at once, and takes the front nowhere.
    const double change = (volume - step.from.volume[cell.cell]) / cell.capacity;
    const double reach = change < 0 || cell.pace < 1 ? 1 : std::min(cell.most - 0.7, 1.0);
    most[0] = std::max(most[0], reach * std::abs(change) / cell.pace);
  }
  step.medium.grid.ranks().greatest(most);
  return most[0];
}

double fill_of(const Medium& medium, const State& state, const LocalAperture<0>& walls,
               std::size_t k) {
  if (state.full[k] > 0 || state.volume[k] == 0) return state.full[k];
  double behind = 0;
  for (const std::size_t other : medium.grid.neighbours(k))
    behind = std::max(behind, state.full[other] * state.pressure[other]);
  const double opened = tip_opening(walls, medium.aperture[k], behind);
  const double aperture = medium.aperture[k] + opened;
  const double share = aperture > 0 ? state.volume[k] / (state.room[k] * aperture) : 0;
  return share > 0 && opened > 0 ? std::pow(share, 1 / (1 + tip_power * opened / aperture)) : share;
}

State state_after(const Step& step, const Solved& solved, const Flows& flows) {
  const Grid& grid = step.medium.grid;
  State next = step.from;
  next.time += step.size;
  next.step = step.size;
  next.pressure_scale = std::max(next.pressure_scale, step.pressure_scale);
  next.motion = solved.moved * step.size / step.weight;
  for (std::size_t i = 0; i < next.holes.size(); ++i) {
    HoleState& hole = next.holes[i];
    hole.control = solved.controls[i];
    hole.pressure = solved.pressures.holes[i];
    hole.gained = solved.gained[i];
    hole.volume += hole.gained;
    hole.rate = hole.control == Control::closed || step.supplies[i].volume == 0
                    ? 0
                    : std::max(solved.rates[i], 0.0);
    if (hole.rate > 0) hole.last_flow = next.time;
  }
  std::fill(next.gained.begin(), next.gained.end(), 0);
  take_solution(step, solved, next);
  Handover moving{grid.field(), grid.field()};
  hand_on(step, flows, next, moving);
  grid.accumulate(moving.volume);
  grid.accumulate(moving.gained);
  grid.for_owned([&](std::size_t k) {
    next.volume[k] += moving.volume[k];
    next.gained[k] += moving.gained[k];
    if (moving.volume[k] < 0 && next.volume[k] < next.room[k] * step.medium.aperture[k])
      next.full[k] = 0;
  });
  close_books(grid, next);
  for (Field* field : {&next.full, &next.pressure, &next.trend}) grid.refresh(*field);

  std::array area{0.0};
  grid.for_owned(
      [&](std::size_t k) { area[0] += next.room[k] * fill_of(step.medium, next, step.walls, k); });
  grid.ranks().sum(area);
  next.area = area[0];
  // The area is counted cell by cell, so its growth is smoothed over a few steps.
  const double growth = std::max(next.area - step.from.area, 0.0) / next.step;
  next.area_rate = step.from.step > 0 ? std::lerp(growth, step.from.area_rate, 0.3) : 0;
  return next;
}

void drill(const Medium& medium, State& state, std::size_t hole) {
  const Well& well = medium.wells[hole];
  const Grid& grid = medium.grid;
  const bool splits = medium.definition.splits();
  // Its grout, its room, its full area, that area's pressure, and the grout's age.
  std::array<double, 5> zone{};
  grid.for_owned([&](std::size_t k) {
    if (state.room[k] == 0 || !medium.in_zone(well, k)) return;
    zone[0] += state.volume[k];
    zone[1] += state.room[k] * (splits ? 1 : medium.aperture[k]);
    zone[2] += state.room[k] * state.full[k];
    zone[3] += state.room[k] * state.full[k] * state.pressure[k];
    zone[4] += state.volume[k] * state.age[k];
    state.room[k] = state.volume[k] = state.gained[k] = state.full[k] = 0;
  });
  grid.ranks().sum(zone);
  const double reach =
      grid.shape().well_zone(medium.definition.borehole.radius) + 2 * grid.shape().cell;
  grid.for_owned([&](std::size_t k) {
    const bool near = std::hypot(grid.x(k) - well.hole.x, grid.y(k) - well.hole.y) < reach;
    if (near && zone[0] > 0 && state.volume[k] == 0) state.age[k] = zone[4] / zone[0];
  });
  const LocalAperture<0> walls = walls_at(medium, equal_radius(medium, state, state.area));
  // Grout that is there already stays, in place of the hole's own section.
  const double section = pi * std::pow(medium.definition.borehole.radius, 2) / well.area;
  const double room = zone[1] * (zone[0] > 0 ? 1 : std::max(1 - section, 0.0));
  for (const RingCell& ring : medium.ring) {
    if (ring.hole != hole) continue;
    const std::size_t k = ring.cell;
    state.room[k] += ring.angle / well.angle * room / (splits ? 1 : medium.aperture[k]);
    state.volume[k] += ring.angle / well.angle * zone[0];
    if (splits) state.pressure[k] = state.volume[k] / (state.room[k] * walls.compliance.value);
    state.full[k] =
        splits || state.volume[k] >= state.room[k] * medium.aperture[k] * (1 - 1e-3) ? 1 : 0;
  }
  for (Field* field : {&state.room, &state.full, &state.pressure, &state.age}) grid.refresh(*field);
  state.holes[hole].first_flow = state.holes[hole].last_flow = state.time;
  state.holes[hole].pressure = zone[2] > 0 ? zone[3] / zone[2] : 0;
}

}  // namespace groutflow::planar
