#include <algorithm>
#include <cmath>

#include "solver/planar/pumps.hpp"
#include "solver/planar/step.hpp"
#include "solver/planar/tuning.hpp"

// The part of a Step that joins each hole to the cells on its ring. Each link integrates the slot
// law along a sector, which extends the Peaceman well index to non-Newtonian grout.
namespace groutflow::planar {

// On the age clock, the age goes with the volume that lies nearer to the hole.
Sector Step::sector(std::size_t hole, double outer, double angle, double age_there, double there,
                    const std::function<double(double)>& width_at) const {
  const double hole_radius = domain.definition.borehole.radius;
  const HoleState& state = from.holes[hole];
  const bool by_age = domain.definition.grout.clock == Clock::age;
  const double idle =
      supplies[hole].volume > 0 ? from.time - state.last_flow : from.time + size - state.last_flow;
  const double youngest = by_age ? std::min(idle, age_there) : age_there;
  return {hole_radius, outer, angle,
          [&](double r) {
            return grout(std::lerp(youngest, age_there,
                                   ring_area(hole_radius, r - hole_radius) /
                                       ring_area(hole_radius, there - hole_radius)));
          },
          width_at};
}

void Step::guess_hole(std::size_t index) {
  const HoleState& hole = from.holes[index];
  const Well& well = domain.wells[index];
  const Supply& supply = supplies.emplace_back(supply_of(well, hole, from.time, size));
  double pressure = hole.pressure;
  if (hole.volume == 0 && supply.volume > 0) {
    const LocalAperture<0> law = walls.at_hole(index);
    const auto even = [](double) { return 1.0; };
    const Case& c = domain.definition;
    const double hole_radius = c.borehole.radius;
    const double outer = std::sqrt(hole_radius * hole_radius + tuning::first_fill * well.area / pi);
    const double age = c.grout.clock == Clock::age ? size : from.time + size - hole.start;
    pressure = supply.pressure;
    if (supply.volume < infinity && c.splits()) {
      // The pressure drop varies as the opening to a power of -1 to -3, so the fixed-point
      // iteration for the pressure is under-relaxed.
      const double ring = domain.zone_radius();
      const Sector way = sector(index, ring, well.angle, age, ring, even);
      double needed = 1;
      for (int round = 0; round < 30; ++round)
        needed *= std::pow(way.drop(supply.volume / size, law.at(needed).value / 2) / needed, 0.25);
      pressure = std::min(pressure, needed + supply.volume / (law.compliance.value * well.area));
    }
    if (supply.volume < infinity && !c.splits())
      pressure = std::min(pressure, sector(index, outer, well.angle, age, outer, even)
                                        .drop(supply.volume / size, well.aperture));
  }
  hole_guess.push_back(
      hole.control == Control::pressure && supply.pressure < infinity ? supply.pressure : pressure);
}

void Step::add_link(const RingCell& ring) {
  const std::size_t k = ring.cell;
  const Well& well = domain.wells[ring.hole];
  const HoleState& hole = from.holes[ring.hole];
  const double hole_radius = domain.definition.borehole.radius;
  const auto radius_at = [&](double fill) {
    return std::sqrt(hole_radius * hole_radius + 2 * fill * from.available_area[k] / ring.angle);
  };
  const bool by_age = domain.definition.grout.clock == Clock::age;
  const double age_there =
      from.volume[k] > 0 ? age(k) : (by_age ? size : from.time + size - hole.start);
  const LocalAperture<0> law = walls.at_hole(ring.hole);
  double outer = ring.distance;

  // While its sector is filling, the link ends where the front is expected.
  const auto cell =
      std::lower_bound(front.begin(), front.end(), k,
                       [](const FrontCell& one, std::size_t index) { return one.cell < index; });
  if (cell != front.end() && cell->cell == k) {
    const double opened = tip_opening(law, domain.aperture[k], hole_guess[ring.hole]);
    cell->capacity = from.available_area[k] * (aperture(k) + opened);
    cell->opened = opened / (aperture(k) + opened);
    const double fill = std::max(from.volume[k] / cell->capacity, 0.0);
    const double expected = std::max(
        fill + (from.step > 0 ? size / from.step * from.volume_change[k] / cell->capacity : 0),
        tuning::first_fill / 10);
    const double at_centre =
        ring.angle / 2 * (outer * outer - hole_radius * hole_radius) / from.available_area[k];
    // The cell's pressure is a straight line in its fill, which is zero at the expected fill. Its
    // slope is the gradient at the front of radial flow from the hole: a part that is even and
    // holds the yield stress, and a viscous part that goes with 1 / r and takes the rest of the
    // hole's pressure.
    const double zero_pressure_fill = std::min(fill > 0 ? expected : tuning::first_fill, at_centre);
    outer = radius_at(zero_pressure_fill);
    const double yield_gradient =
        2 * grout(age_there).yield_stress / (ring.apertures.mean() + zones[ring.hole].mean);
    const double viscous_gradient =
        (hole_guess[ring.hole] - yield_gradient * (outer - hole_radius)) /
        (outer * std::log(outer / hole_radius));
    const double gradient =
        std::min(yield_gradient, hole_guess[ring.hole] / (outer - hole_radius)) +
        std::max(viscous_gradient, 0.0);
    cell->pressure_span =
        std::max(gradient * from.available_area[k] / (ring.angle * outer), 1e-7 * pressure_scale);
    cell->empty_pressure = -zero_pressure_fill * cell->pressure_span;
    // Grout that has jacked the joint at the hole stays there as the pressure falls.
    cell->max_fill = std::min(std::max(cell->max_fill, fill), domain.rigid() ? infinity : 2);
    // The linear law of pressure and fill keeps a first step's fill under twice
    // `zero_pressure_fill`, however long the step. That step's advance is therefore measured
    // against that. Later ones may add about a third of what the sector holds, as the straight line
    // is good only so far.
    cell->advance_scale =
        fill > 0 ? std::min(0.4 * fill + 2 * tuning::first_fill, 0.5) : zero_pressure_fill;
  }
  const double x = domain.grid.x(k) - well.hole.x;
  const double y = domain.grid.y(k) - well.hole.y;
  const double opened = law.at((hole_guess[ring.hole] + guess[k]) / 2).value;
  const ZoneOpening& zone = zones[ring.hole];
  const auto width_at = [&](double r) {
    return domain.definition.splits() ? 1
                                      : (ring.apertures.at(r) + opened + zone.at(r)) /
                                            (ring.apertures.mean() + opened + zone.mean);
  };
  links.push_back({&ring,
                   sector(ring.hole, outer, ring.angle, age_there,
                          outer < ring.distance ? outer : radius_at(1), width_at),
                   (domain.body_force[0] * x + domain.body_force[1] * y) * (outer - hole_radius) /
                           ring.distance -
                       domain.pressure_origin(k),
                   sliding && from.full[k] == 0});
}

void Step::add_cross_flow(const RingPath& path) {
  const HoleState& hole = from.holes[path.hole];
  if (supplies[path.hole].volume == 0 || hole.rate <= 0 || path.aperture == 0 ||
      from.full[path.cell] * from.full[path.next] == 0)
    return;
  const Grid& grid = domain.grid;
  const Well& well = domain.wells[path.hole];
  const double first = domain.distance(well, path.cell);
  const double second = domain.distance(well, path.next);
  const double opened =
      zones[path.hole].mean +
      walls.at_hole(path.hole).at((from.pressure[path.cell] + from.pressure[path.next]) / 2).value;
  const Rheology there = grout((age(path.cell) + age(path.next)) / 2);
  const double flux = hole.rate / (pi * (first + second));
  const auto gradient = [&](double aperture) {
    return 2 * slot_wall_stress(there, aperture, flux) / aperture;
  };
  const double on_ring = std::sqrt(domain.aperture[path.cell] * domain.aperture[path.next]);
  const double gravity_head = domain.body_force[0] * (grid.x(path.next) - grid.x(path.cell)) +
                              domain.body_force[1] * (grid.y(path.next) - grid.y(path.cell));
  cross_flows.push_back({&path, path.shape_factor * flux / gradient(path.aperture + opened),
                         gravity_head - gradient(on_ring + opened) * (second - first)});
}

}  // namespace groutflow::planar
