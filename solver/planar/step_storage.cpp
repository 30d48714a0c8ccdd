#include <algorithm>
#include <cmath>

#include "solver/planar/step.hpp"

// The part of a Step that says how much grout a cell holds at a pressure.
namespace groutflow::planar {

Dual<1> Step::opening(std::size_t k, double pressure) const {
  const LocalAperture<0> law = walls.in_cell(k);
  const Dual<1> over = Dual<1>::variable(pressure, 0) - law.threshold;
  // A split's volume stays linear under zero, which only an iteration visits.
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
  const LocalAperture<0> law = walls.in_cell(k);
  if (!jacking_edges.empty() && from.full[k] > 0) {
    const double onset = law.threshold - (jacking_edges[k].opening > 0 ? jacking_edges[k].fall : 0);
    const double just_open = onset + 1e-12 * law.threshold;
    if (pressure <= onset && pressure + update > just_open && onset < just_open) return just_open;
  }
  return updated_pressure(law, domain.aperture[k], pressure, update);
}

// The walls' law is renewed for each step, and a cell's volume need not fit the new one. A step
// that had to be shortened makes up only a part of the difference, so that a shorter step is an
// easier one.
Dual<1> Step::in_full_cell(std::size_t k, double pressure) const {
  const Dual<1> volume = from.available_area[k] * (domain.aperture[k] + opening(k, pressure));
  if (domain.rigid() || 4 * size >= from.step) return volume;
  const double before =
      from.available_area[k] * (domain.aperture[k] + opening(k, from.pressure[k]).value);
  return volume + (1 - 4 * size / from.step) * (from.volume[k] - before);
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
    // The opening goes with the distance from the edge to the tip's power.
    const double share = std::pow(0.5, 1 + tip_power) / (1 + tip_power);
    // A shorter ramp is a jump to Newton's method, and a longer one opens the walls under suction.
    const double threshold = walls.in_cell(k).threshold;
    if (from.full[k] > 0 && threshold > 0)
      jacking_edges[k] = {share * walls.in_cell(k).at(behind).value,
                          std::clamp(fall, threshold / 20, threshold)};
  }
}

Dual<1> Step::held(const FrontCell& cell, double pressure) const {
  const double brim = cell.empty + cell.most * cell.span;
  if (pressure <= brim)
    return cell.capacity / cell.span * (Dual<1>::variable(pressure, 0) - cell.empty);
  return cell.most * cell.capacity +
         from.available_area[cell.cell] *
             (opening(cell.cell, pressure) - opening(cell.cell, brim).value);
}

FrontCell Step::front_cell(std::size_t k) const {
  double behind = 0;
  double ahead = 0;
  double beyond = 0;
  const double own = domain.aperture[k];
  const LocalAperture<0> law = walls.in_cell(k);
  const std::array<double, 4> slides =
      sliding ? outflows(domain.grid, sliding->wet_flow, k) : std::array<double, 4>();
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t other = domain.grid.neighbours(k)[side];
    if (from.full[other] > 0) {
      behind = std::max(behind, from.pressure[other]);
      ahead = std::max(ahead, guess[other]);
    } else if (from.available_area[other] > 0 && (!numbering.has(other) || slides[side] > 0)) {
      beyond += domain.aperture[other] >= own ? 1 : std::pow(domain.aperture[other] / own, 4);
    }
  }
  // A split that is shut behind the front would give it no room, and any speed.
  ahead = std::max(ahead, 1e-3 * pressure_scale);
  const double opened = tip_opening(law, own, ahead);
  FrontCell cell{k, from.available_area[k] * (own + opened)};
  cell.opened = opened / (own + opened);
  const double fill = from.volume[k] / cell.capacity;
  // The pressure falls to zero over the distance from the centre behind to the front.
  const double fall =
      (1 - cell.opened) * std::max({behind / (0.5 + std::max(fill, 0.0)), 1e-7 * pressure_scale,
                                    sliding ? holding_fall(domain, from, grout(age(k)), k) : 0});
  cell.empty = -fall / 2;
  cell.span = fall + (opened > 0 ? cell.opened * law.pressure_at(opened) : 0);
  cell.most = std::max(fill, 1 + std::min(beyond, 1.0));
  return cell;
}

}  // namespace groutflow::planar
