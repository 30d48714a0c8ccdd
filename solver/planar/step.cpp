#include "solver/planar/step.hpp"

#include <algorithm>
#include <cmath>

#include "models/design/water_test.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/radial_mapping.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// Dry cells next to full ones join the front. So do those that a hole feeds.
std::vector<std::size_t> wet_cells(const Domain& domain, const State& state) {
  std::vector<std::size_t> cells;
  const std::size_t stride = domain.grid.stride();
  const Field& full = state.full;
  const Field frozen = radial_cells(domain, state);
  domain.grid.for_owned([&](std::size_t k) {
    if (full[k] + full[k + 1] + full[k - 1] + full[k + stride] + full[k - stride] > 0 &&
        state.available_area[k] > 0 && frozen[k] == 0)
      cells.push_back(k);
  });
  const auto before = std::ssize(cells);
  for (const RingCell& ring : domain.ring) {
    if (state.holes[ring.hole].linked()) cells.push_back(ring.cell);
  }
  std::sort(cells.begin() + before, cells.end());
  std::inplace_merge(cells.begin(), cells.begin() + before, cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace

Step::Step(const Domain& ground, const State& state, double step_size, bool memoryless)
    : domain(ground),
      from(state),
      size(step_size),
      implicit_step(size),
      walls(domain, from, size),
      guess(from.pressure),
      numbering(domain.grid, wet_cells(domain, from), from.holes.size()) {
  const LogScope logged(LogEvent::planar_setup);
  if (!memoryless && from.step > 0 && !from.restart_formula) {
    const double ratio = size / from.step;
    implicit_step = size * (1 + ratio) / (1 + 2 * ratio);
    memory = ratio * ratio / (1 + 2 * ratio);
    for (std::size_t k = 0; k < guess.size(); ++k)
      guess[k] =
          updated_pressure(walls.in_cell(k), domain.aperture[k], guess[k], size * from.trend[k]);
  }
  for (std::size_t hole = 0; hole < from.holes.size(); ++hole) guess_hole(hole);
  find_scales();
  if (domain.allows_sliding())
    sliding = sliding_in_step(domain, from, numbering, size,
                              [this](std::size_t k) { return grout(age(k)); });
  for (const RingCell& ring : domain.ring) {
    const bool first = from.holes[ring.hole].volume == 0 && from.volume[ring.cell] == 0;
    if (first && from.holes[ring.hole].linked() && from.full[ring.cell] > 0) {
      const double stored =
          supplies[ring.hole].volume /
          (walls.at_hole(ring.hole).compliance.value * domain.wells[ring.hole].area);
      guess[ring.cell] = std::min(hole_guess[ring.hole] / 2, stored);
    }
  }
  domain.grid.update_ghosts(guess);
  if (!domain.rigid() && !domain.definition.splits()) find_jacking_edges();
  for (const std::size_t k : numbering.cells()) {
    if (from.full[k] == 0) front.push_back(front_cell(k));
  }
  for (const RingCell& ring : domain.ring) {
    if (from.holes[ring.hole].linked()) add_link(ring);
  }
  for (const FrontCell& cell : front) {
    const double expected = from.volume[cell.cell] + slid_in(cell.cell) +
                            (memory > 0 ? size / from.step * from.gained[cell.cell] : 0);
    guess[cell.cell] = cell.empty + cell.span * std::min(expected / cell.capacity, cell.most);
  }
  domain.grid.update_ghosts(guess);
  for (const RingPath& path : domain.ring_paths) add_cross_flow(path);
}

Rheology Step::grout(double age) const {
  const Grout& laws = domain.definition.grout;
  Rheology now = rheology_at(
      laws, std::max(age, 1e-6 * size) + (laws.clock == Clock::age ? laws.hose_time : 0));
  // A grout whose viscosity starts from zero would run down a dip, or into a split, at an infinite
  // speed.
  const bool unbounded = domain.body_force != std::array<double, 2>{} || domain.definition.splits();
  if (unbounded && exponent_from_zero(laws.consistency) > 0)
    now.consistency = std::max(now.consistency, water_viscosity);
  return now;
}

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
      // The drop goes with the opening to a power of -1 to -3.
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

void Step::find_scales() {
  const double cell = domain.plane.grid.cell;
  // Pressure, aperture and compliance.
  std::array<double, 3> greatest{std::hypot(domain.body_force[0], domain.body_force[1]) * cell, 0,
                                 0};
  for (const double pressure : hole_guess) greatest[0] = std::max(greatest[0], std::abs(pressure));
  for (const std::size_t k : numbering.cells()) {
    greatest[0] = std::max(greatest[0], from.pressure[k] * from.full[k]);
    greatest[1] = std::max(greatest[1], domain.aperture[k]);
    greatest[2] = std::max(greatest[2], walls.in_cell(k).compliance.value);
  }
  domain.grid.ranks().greatest(greatest);
  // A scale that fell with the pressure in a pause would let the grout flow freely after it.
  pressure_scale = std::max({greatest[0], 0.1 * from.pressure_scale, 1e-100});
  const LocalAperture<0> widest = domain.walls(
      greatest[2], greatest[1] > 0 ? greatest[1] : domain.definition.fracture.aperture);
  const double aperture = widest.at(pressure_scale).value;
  volume_scale = std::max(from.injected(), tuning::first_fill * aperture * cell * cell);
  unit_mobility =
      12 * volume_scale / (aperture * aperture * aperture * pressure_scale * implicit_step);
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
    cell->capacity = from.available_area[k] * (domain.aperture[k] + opened);
    cell->opened = opened / (domain.aperture[k] + opened);
    const double fill = std::max(from.volume[k] / cell->capacity, 0.0);
    const double expected =
        std::max(fill + (from.step > 0 ? size / from.step * from.gained[k] / cell->capacity : 0),
                 tuning::first_fill / 10);
    const double at_centre =
        ring.angle / 2 * (outer * outer - hole_radius * hole_radius) / from.available_area[k];
    const double anchor = std::min(fill > 0 ? expected : tuning::first_fill, at_centre);
    outer = radius_at(anchor);
    const double standing = 2 * grout(age_there).yield_stress / ring.apertures.mean();
    const double moving = (hole_guess[ring.hole] - standing * (outer - hole_radius)) /
                          (outer * std::log(outer / hole_radius));
    const double gradient =
        std::min(standing, hole_guess[ring.hole] / (outer - hole_radius)) + std::max(moving, 0.0);
    cell->span =
        std::max(gradient * from.available_area[k] / (ring.angle * outer), 1e-7 * pressure_scale);
    cell->empty = -anchor * cell->span;
    // Grout that has jacked the joint at the hole stays there as the pressure falls.
    cell->most = std::min(std::max(cell->most, fill), domain.rigid() ? infinity : 2);
    // However long a first step were, this straight line would hold it to twice the anchor.
    cell->pace = fill > 0 ? std::min(0.4 * fill + 2 * tuning::first_fill, 0.5) : anchor;
  }
  const double x = domain.grid.x(k) - well.hole.x;
  const double y = domain.grid.y(k) - well.hole.y;
  const double opened = law.at((hole_guess[ring.hole] + guess[k]) / 2).value;
  const auto width_at = [&](double r) {
    return domain.definition.splits()
               ? 1
               : (ring.apertures.at(r) + opened) / (ring.apertures.mean() + opened);
  };
  links.push_back({&ring,
                   sector(ring.hole, outer, ring.angle, age_there,
                          outer < ring.distance ? outer : radius_at(1), width_at),
                   (domain.body_force[0] * x + domain.body_force[1] * y) * (outer - hole_radius) /
                       ring.distance,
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
      walls.at_hole(path.hole).at((from.pressure[path.cell] + from.pressure[path.next]) / 2).value;
  const Rheology there = grout((age(path.cell) + age(path.next)) / 2);
  const double flux = hole.rate / (pi * (first + second));
  const auto gradient = [&](double aperture) {
    return 2 * slot_wall_stress(there, aperture, flux) / aperture;
  };
  const double on_ring = std::sqrt(domain.aperture[path.cell] * domain.aperture[path.next]);
  const double lift = domain.body_force[0] * (grid.x(path.next) - grid.x(path.cell)) +
                      domain.body_force[1] * (grid.y(path.next) - grid.y(path.cell));
  cross_flows.push_back({&path, path.shape_factor * flux / gradient(path.aperture + opened),
                         lift - gradient(on_ring + opened) * (second - first)});
}

}  // namespace groutflow::planar
