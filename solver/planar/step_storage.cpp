#include <algorithm>
#include <cmath>

#include "solver/planar/leak_off.hpp"
#include "solver/planar/step.hpp"
#include "solver/planar/tuning.hpp"

// The part of a Step that says how much grout a cell holds at a pressure.
namespace groutflow::planar {

Dual<1> Step::opening(std::size_t k, double pressure) const {
  const LocalAperture<0> law = walls.in_cell(k);
  const Dual<1> over = Dual<1>::variable(pressure, 0) - law.threshold;
  // A split's volume stays linear at negative pressures, which occur only during Newton's
  // iteration.
  const Dual<1> at_centre =
      over.value > 0 || domain.definition.splits() ? law.compliance.value * law.curve(over) : 0.0;
  if (jacking_edges.empty() || jacking_edges[k].opening == 0) return at_centre;
  const JackingEdge& edge = jacking_edges[k];
  if (over.value <= 0) return over.value > -edge.fall ? edge.opening * (1 + over / edge.fall) : 0.0;
  // Once the edge has crossed the cell, the opening at its centre is as good as its mean.
  const double crossed = 2 * (1 + tip_power) * edge.opening;
  return at_centre.value < crossed ? at_centre + edge.opening * (1 - at_centre / crossed)
                                   : at_centre;
}

double Step::updated(std::size_t k, double pressure, double update) const {
  if (domain.rigid()) return pressure + update;
  const LocalAperture<0> law = walls.in_cell(k);
  if (!jacking_edges.empty() && from.full[k] > 0) {
    const double onset = law.threshold - (jacking_edges[k].opening > 0 ? jacking_edges[k].fall : 0);
    const double just_open = onset + 1e-12 * law.threshold;
    if (pressure <= onset && pressure + update > just_open && onset < just_open) return just_open;
  }
  return updated_pressure(law, domain.aperture[k], pressure, update);
}

Dual<2> Step::widened(std::size_t k, const Dual<1>& volume, const Dual<1>& fill,
                      const Pressures& at) const {
  const Dual<1> sum = volume + fill * widening(k, at.openings.in_cell(k));
  Dual<2> result = sum.value;
  result.slope = {sum.slope[0], fill.value * from.available_area[k]};
  return result;
}

// The wall law is updated for each step, so a cell's stored volume may not match the new law. A
// step that is much shorter than the last makes up only part of the difference, so that shortening
// a step always makes it easier to solve.
Dual<2> Step::between_moving_walls(std::size_t k, const Pressures& at) const {
  Dual<1> volume = from.available_area[k] * (aperture(k) + opening(k, at.cells[k]));
  if (4 * size < from.step) {
    const double before =
        from.available_area[k] * (aperture(k) + opening(k, from.pressure[k]).value);
    volume += (1 - 4 * size / from.step) * (from.volume[k] - before);
  }
  return widened(k, volume, 1.0, at);
}

void Step::find_jacking_edges() {
  jacking_edges.resize(guess.size());
  for (const std::size_t k : numbering.cells()) {
    double behind = 0;
    double fall = 0;
    for (const std::size_t other : domain.grid.neighbours(k)) {
      if (from.full[other] > 0) behind = std::max(behind, guess[other]);
      if (from.available_area[other] > 0)
        fall = std::max(fall, (from.pressure[k] - from.pressure[other]) / 2);
    }
    // The opening varies as the distance from the edge to the power tip_power.
    const double share = std::pow(0.5, 1 + tip_power) / (1 + tip_power);
    // The opening ramps up over a range of pressure, `fall`, which is clamped. A narrower range
    // acts as a discontinuity in Newton's method, and a wider one opens the walls under suction.
    const double threshold = walls.in_cell(k).threshold;
    if (from.full[k] > 0 && threshold > 0)
      jacking_edges[k] = {share * walls.in_cell(k).at(behind).value,
                          std::clamp(fall, threshold / 20, threshold)};
  }
}

Dual<2> Step::in_front_cell(const FrontCell& cell, const Pressures& at) const {
  const std::size_t k = cell.cell;
  const double pressure = at.cells[k];
  const double max_fill_pressure = cell.empty_pressure + cell.max_fill * cell.pressure_span;
  if (pressure <= max_fill_pressure) {
    const Dual<1> rise = Dual<1>::variable(pressure, 0) - cell.empty_pressure;
    return widened(k, cell.capacity / cell.pressure_span * rise, rise / cell.pressure_span, at);
  }
  const Dual<1> opened = opening(k, pressure) - opening(k, max_fill_pressure).value;
  return widened(k, cell.max_fill * cell.capacity + from.available_area[k] * opened, cell.max_fill,
                 at);
}

// Leak-off must not draw the front back. A front cell therefore keeps the grout that it would hold
// if its local walls closed.
void Step::find_leaks() {
  leaks.resize(guess.size());
  for (const std::size_t k : numbering.cells()) {
    leaks[k] = {loss_of_wet_part(*this, k), 0,
                std::max(tuning::starved_fall * from.pressure[k],
                         tuning::starved_pressure * pressure_scale)};
    if (from.full[k] > 0 && from.pressure[k] > 0)
      guess[k] = std::max(guess[k], std::min(from.pressure[k], leaks[k].to) / 2);
  }
  for (const FrontCell& cell : front) {
    const std::size_t k = cell.cell;
    const double unopened = from.available_area[k] * from.fill[k] * aperture(k);
    const double kept = cell.opened > 0 ? std::min(unopened, from.volume[k]) : from.volume[k];
    const double fill = std::min((kept + slid_in(k)) / cell.capacity, cell.max_fill);
    const double to_fill = cell.capacity + from.available_area[k] * loss_behind_front(*this);
    leaks[k].from = cell.empty_pressure + cell.pressure_span * fill;
    leaks[k].to =
        leaks[k].from + cell.pressure_span * tuning::starved_advance * leaks[k].volume / to_fill;
  }
}

Dual<1> Step::lost(std::size_t k, const FrontCell* cell, double pressure) const {
  const Leak& leak = leaks[k];
  const Dual<1> over = Dual<1>::variable(pressure, 0) - leak.from;
  if (over.value <= 0) return 0.0;
  const Dual<1> share = pressure < leak.to ? over / (leak.to - leak.from) : Dual<1>(1);
  const double area = from.available_area[k];
  if (cell == nullptr) return share * (leak.volume + loss_of_new_part(*this, k, area).value);
  const Dual<1> fill =
      (Dual<1>::variable(pressure, 0) - cell->empty_pressure) / cell->pressure_span;
  Dual<1> covered = fill.value < cell->max_fill ? fill : Dual<1>(cell->max_fill);
  if (covered.value > 0 && covered.value < 1)
    covered = pow(covered, 1 / (1 + tip_power * cell->opened));
  return share * (leak.volume + loss_of_new_part(*this, k, area * covered));
}

FrontCell Step::front_cell(std::size_t k) const {
  double behind = 0;
  double ahead = 0;
  double beyond = 0;  // what the dry neighbours could take, in cells
  const double own = aperture(k);
  const LocalAperture<0> law = walls.in_cell(k);
  const std::array<double, 4> slides =
      sliding ? outflows(domain.grid, sliding->wet_flow, k) : std::array<double, 4>();
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t other = domain.grid.neighbours(k)[side];
    if (from.full[other] > 0) {
      behind = std::max(behind, domain.pressure_behind(k, other, from.pressure[other]));
      ahead = std::max(ahead, domain.pressure_behind(k, other, guess[other]));
    } else if (from.available_area[other] > 0 && !domain.is_barrier(other, k) &&
               (!numbering.has(other) || slides[side] > 0)) {
      beyond += aperture(other) >= own ? 1 : std::pow(aperture(other) / own, 4);
    }
  }
  // If a split were shut behind the front, the cell would have no capacity and the front's speed no
  // bound.
  ahead = std::max(ahead, 1e-3 * pressure_scale);
  const double opened = tip_opening(law, own, ahead);
  FrontCell cell{k, from.available_area[k] * (own + opened)};
  cell.opened = opened / (own + opened);
  const double fill = from.volume[k] / cell.capacity;
  // The pressure falls to zero over the distance from the centre behind to the front. `fall` is
  // its drop over one cell. In a rigid joint the cell's pressure is so zero at half fill, when the
  // front is at its centre.
  const double fall =
      (1 - cell.opened) *
      std::max({behind / (0.5 + std::max(fill, 0.0)), 1e-7 * pressure_scale,
                sliding ? opposing_pressure_drop(domain, from, grout(age(k)), k) : 0});
  cell.empty_pressure = -fall / 2;
  cell.pressure_span = fall + (opened > 0 ? cell.opened * law.pressure_at(opened) : 0);
  cell.max_fill = std::max(fill, 1 + std::min(beyond, 1.0));
  return cell;
}

}  // namespace groutflow::planar
