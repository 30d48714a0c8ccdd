#include "solver/planar/front.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/planar/elastic/level_set.hpp"
#include "solver/planar/leak_off.hpp"
#include "solver/planar/overflow.hpp"
#include "solver/planar/pumps.hpp"

namespace groutflow::planar {
namespace {

void update_holes(const Step& step, const Solved& solved, State& next) {
  for (std::size_t i = 0; i < next.holes.size(); ++i)
    pump_in(step, i).record(solved.controls[i], solved.pressures.holes[i], solved.rates[i],
                            solved.volume_change[i], next.time, next.holes[i]);
}

void update_wet_cells(const Step& step, const Solved& solved, State& next) {
  const State& from = step.from;
  auto front = step.front.begin();
  for (const std::size_t k : step.numbering.cells()) {
    const double pressure = next.pressure[k] = solved.pressures.cells[k];
    double before = from.pressure[k];
    if (!step.leaks.empty())
      next.leaked_change[k] = step.lost(k, from.full[k] > 0 ? nullptr : &*front, pressure).value;
    if (from.full[k] > 0) {
      next.volume[k] = step.in_full_cell(k, solved.pressures).value;
    } else {
      next.volume[k] = step.in_front_cell(*front, solved.pressures).value;
      before = front->empty_pressure + front->pressure_span * from.volume[k] / front->capacity;
      // Past max_fill a cell's pressure rises abruptly, and that rise must not be extrapolated.
      if (pressure > front->empty_pressure + front->pressure_span * front->max_fill)
        before = pressure;
      const double capacity = front->capacity + step.widening(k, next.elastic_opening(k));
      next.full[k] = next.volume[k] >= capacity * (1 - 1e-12) ? 1 : 0;
      ++front;
    }
    // The pressure rises fast until it jacks a joint, and slowly from then on.
    const LocalAperture<0> walls = step.walls.in_cell(k);
    if (walls.threshold > 0 && walls.opened_by(pressure))
      before = std::max(before, walls.threshold);
    next.volume_change[k] = next.volume[k] - from.volume[k] - step.slid_in(k);
    next.trend[k] = (pressure - before) / step.size;
  }
}

/// Grout that slides apart from any full cell leaks off too, for as long as there is any. The loss
/// is taken from the cell's own volume, so BDF2's histories of the two cancel.
void leak_explicitly(const Step& step, std::size_t k, State& next) {
  const double history = step.history_coefficient * step.from.leaked_change[k];
  const double by_wet_part = loss_of_wet_part(step, k);
  const double wetted = step.from.wetted_area[k];
  const double surplus = next.volume[k] - by_wet_part - wetted * step.aperture(k);
  const double area = std::min(wetted + surplus / (step.aperture(k) + loss_behind_front(step)),
                               next.available_area[k]);
  const double most = by_wet_part + (step.sliding ? loss_of_new_part(step, k, area).value : 0);
  const double lost = next.leaked_change[k] = std::clamp(next.volume[k] + history, 0.0, most);
  next.volume[k] += history - lost;
  next.volume_change[k] += history - lost;
}

/// Cells with no unknown change only by sliding and by the history term of BDF2. Full cells that
/// partly filled ones could not keep supplied cease to be full.
void update_explicitly(const Step& step, State& next) {
  const Grid& grid = step.domain.grid;
  std::array moved{0.0};
  grid.for_owned([&](std::size_t k) {
    if (!step.numbering.has(k)) {
      next.volume_change[k] = step.history_coefficient * step.from.volume_change[k];
      next.volume[k] += next.volume_change[k] + step.slid_in(k);
      if (!step.leaks.empty()) leak_explicitly(step, k, next);
      moved[0] += std::abs(step.slid_in(k));
    } else if (step.sliding && step.sliding->shortfall[k] != 0) {
      next.volume[k] -= step.sliding->shortfall[k];
      if (next.volume[k] < next.available_area[k] * step.domain.aperture[k] * (1 - nearly_full))
        next.full[k] = 0;
    }
  });
  grid.ranks().sum(moved);
  next.motion += moved[0];
}

double covered_share(const Domain& domain, const State& state, std::size_t k, double opened) {
  const double aperture = domain.aperture[k] + state.elastic_opening(k) + opened;
  const double share = aperture > 0 ? state.volume[k] / (state.available_area[k] * aperture) : 0;
  return share > 0 && opened > 0 ? std::pow(share, 1 / (1 + tip_power * opened / aperture)) : share;
}

/// Whether BDF2's history would carry the closing of an elastic joint on past its contact. Only
/// suction could supply that. Collective.
bool closes_too_fast(const Domain& domain, const State& state) {
  // The volume by which cells have closed, and that by which they would overshoot.
  std::array<double, 2> sums{};
  domain.grid.for_owned([&](std::size_t k) {
    if (state.full[k] == 0 || state.volume_change[k] >= 0) return;
    sums[0] -= state.volume_change[k];
    sums[1] += std::max(-state.volume_change[k] - state.available_area[k] * state.opening[k], 0.0);
  });
  domain.grid.ranks().sum(sums);
  return sums[0] > 0.01 * state.motion && sums[1] > 0.3 * sums[0];
}

/// A cell that lies wholly in a hole keeps a sliver, so that its opening stays defined.
void leave_out_holes(const Domain& domain, Field& area) {
  const Grid& grid = domain.grid;
  for (const Well& well : domain.wells) {
    const double reach = domain.definition.borehole.radius + grid.shape().cell;
    grid.for_owned_near({well.hole.x, well.hole.y}, reach, [&](std::size_t k) {
      area[k] *= std::max(1 - domain.share_in_hole(well, k), 1e-3);
    });
  }
  grid.update_ghosts(area);
}

}  // namespace

State initial_state(const Domain& domain) {
  const Grid& grid = domain.grid;
  State state;
  state.available_area = state.volume = state.volume_change = state.full = state.fill =
      state.pressure = state.trend = state.age = grid.field();
  state.ageing = grid.field(1);
  for (std::size_t k = 0; k < state.available_area.size(); ++k)
    state.available_area[k] = domain.admits(k) ? std::pow(grid.shape().cell, 2) : 0;
  HoleState hole;
  hole.compliance = domain.wall_law.compliance.value;
  state.holes.assign(domain.wells.size(), hole);
  if (!domain.rigid()) {
    state.compliance = grid.field(hole.compliance);
    state.growth = grid.field();
  }
  if (domain.leaks())
    state.leaked = state.leaked_change = state.wetted_area = state.loss = state.loss_squared =
        grid.field();
  if (domain.elastic_joint()) state.opening = grid.field();
  if (domain.cracks()) {
    state.distance = grid.field(-far_from_front(domain));
    state.speed = grid.field();
    leave_out_holes(domain, state.available_area);
  }
  if (domain.allows_sliding()) state.opposed_east = state.opposed_north = grid.field();
  return state;
}

double advance_of(const Step& step, const Solved& solved) {
  std::array most{step.sliding ? step.sliding->courant : 0.0};
  for (const FrontCell& cell : step.front) {
    const double capacity =
        cell.capacity + step.widening(cell.cell, solved.pressures.openings.in_cell(cell.cell));
    const double volume =
        std::min(step.in_front_cell(cell, solved.pressures).value, cell.max_fill * capacity);
    const double before = std::min(step.from.volume[cell.cell], cell.max_fill * cell.capacity);
    // Elastic walls may change the fill at once, which no shorter step would prevent.
    const double change =
        std::min((volume - before) / capacity, volume / capacity - before / cell.capacity,
                 [](double a, double b) { return std::abs(a) < std::abs(b); });
    // A cell with little open joint beyond it may fill at once without moving the front far, so its
    // change counts for less: 0.3 with nothing beyond, and in full from 0.7 of a cell.
    const double reach =
        change < 0 || cell.advance_scale < 1 ? 1 : std::min(cell.max_fill - 0.7, 1.0);
    most[0] = std::max(most[0], reach * std::abs(change) / cell.advance_scale);
  }
  step.domain.grid.ranks().greatest(most);
  return most[0];
}

double opening_behind(const Domain& domain, const State& state, std::size_t k) {
  if (!domain.local_walls()) return 0;
  double compliance = 0;
  double behind = 0;
  for (const std::size_t other : domain.grid.neighbours(k)) {
    const double pressure = domain.pressure_behind(k, other, state.pressure[other]);
    if (state.full[other] == 0 || pressure <= behind) continue;
    behind = pressure;
    compliance = state.compliance[other];
  }
  return tip_opening(domain.walls_under(domain.layer_stress(k), compliance), domain.aperture[k],
                     behind);
}

void update_fill(const Domain& domain, State& state) {
  domain.grid.for_owned([&](std::size_t k) {
    state.fill[k] = state.full[k] > 0 || state.volume[k] == 0
                        ? state.full[k]
                        : covered_share(domain, state, k, opening_behind(domain, state, k));
  });
  if (!domain.local_walls()) return;
  const WallLaws walls(domain, state);
  for (const RingCell& ring : domain.ring) {
    const HoleState& hole = state.holes[ring.hole];
    const std::size_t k = ring.cell;
    if (hole.linked() && state.full[k] == 0)
      state.fill[k] =
          covered_share(domain, state, k,
                        tip_opening(walls.at_hole(ring.hole), domain.aperture[k], hole.pressure));
  }
}

void update_area(const Domain& domain, const State& before, State& state) {
  std::array area{0.0};
  domain.grid.for_owned([&](std::size_t k) {
    area[0] += state.available_area[k] * state.fill[k];
    if (domain.rigid()) return;
    // The area is counted cell by cell, so its growth is smoothed over a few steps.
    const double growth = state.available_area[k] * (state.fill[k] - before.fill[k]) / state.step;
    state.growth[k] = before.step > 0 ? std::lerp(growth, before.growth[k], 0.3) : 0;
  });
  domain.grid.ranks().sum(area);
  state.area = area[0];
}

double equal_radius(const Domain& domain, const State& state, double area) {
  const auto holes = std::ranges::count_if(state.holes, &HoleState::activated);
  const double hole_radius = domain.definition.borehole.radius;
  return std::sqrt(std::max(area, 0.0) / pi +
                   static_cast<double>(std::max<std::ptrdiff_t>(holes, 1)) * hole_radius *
                       hole_radius);
}

std::optional<State> state_after(const Step& step, const Solved& solved, const Flows& flows) {
  const LogScope logged(LogEvent::planar_front);
  const Grid& grid = step.domain.grid;
  State next = step.from;
  next.time += step.size;
  next.step = step.size;
  next.restart_bdf2 = false;
  next.pressure_scale = std::max(next.pressure_scale, step.pressure_scale);
  next.motion = solved.moved * step.size / step.implicit_step;
  step.walls.store_in(next);
  next.opening = solved.pressures.openings.cells;
  if (step.sliding) {
    next.opposed_east = flows.opposed_share[0];
    next.opposed_north = flows.opposed_share[1];
  }
  update_holes(step, solved, next);
  update_wet_cells(step, solved, next);
  update_explicitly(step, next);
  for (Field* field : {&next.full, &next.pressure, &next.trend}) grid.update_ghosts(*field);
  if (!redistribute_overflow(step, flows, next)) return std::nullopt;
  grid.update_ghosts(next.pressure);
  update_fill(step.domain, next);
  if (step.domain.elastic_joint() && closes_too_fast(step.domain, next)) next.restart_bdf2 = true;
  if (!step.domain.leaks()) return next;
  // A split that drains still reaches as far as it did.
  for (std::size_t k = 0; k < next.fill.size() && step.domain.definition.splits(); ++k)
    next.fill[k] = std::min(std::max(next.fill[k], step.from.fill[k]), 1.0);
  record_losses(step, next);
  return next;
}

}  // namespace groutflow::planar
