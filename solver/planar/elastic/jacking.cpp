#include "solver/planar/elastic/jacking.hpp"

#include <algorithm>

#include "solver/planar/bodies.hpp"

namespace groutflow::planar {

Jacking::Jacking(const Step& step, Contact& contact)
    : step_(step), domain_(step.domain), contact_(contact), opening_(step.from.opening) {
  const State& from = step.from;
  ring_fills_ = ring_means(
      domain_, [&](const RingCell& ring) { return std::clamp(from.fill[ring.cell], 0.0, 1.0); });
  for (std::size_t hole = 0; hole < from.holes.size(); ++hole) {
    if (from.holes[hole].has_zone()) add_zone(hole);
  }
}

// The pressure falls as it does in radial flow of the hole's last rate.
void Jacking::add_zone(std::size_t hole) {
  const Well& well = domain_.wells[hole];
  const double hole_radius = domain_.definition.borehole.radius;
  const Rheology grout = step_.grout(step_.fresh_age(hole));
  const ZoneOpening& opening = step_.zones[hole];
  const auto fall_to = [&](double radius) {
    const Sector disc(
        hole_radius, radius, 2 * pi, [&grout](double /*radius*/) { return grout; },
        [&](double r) { return (well.aperture + opening.at(r)) / (well.aperture + opening.mean); });
    return disc.drop(step_.from.holes[hole].rate, well.aperture + opening.mean);
  };
  const double to_ring = fall_to(well.ring_distance);
  for (const std::size_t k : zone_cells(domain_, hole)) {
    const double distance = std::max(domain_.mean_distance(well, k), hole_radius);
    const double weight = to_ring > 0 ? std::min(fall_to(distance) / to_ring, 1.0) : 1;
    const double area = std::pow(domain_.plane.grid.cell, 2) * (1 - domain_.share_in_hole(well, k));
    zones_.push_back({k, hole, weight, (1 - weight) * ring_fills_[hole] * area});
  }
}

void Jacking::load_zones(std::span<const double> hole_pressures, Field& load) const {
  const std::vector<double> on_rings =
      ring_means(domain_, [&load](const RingCell& ring) { return load[ring.cell]; });
  for (const ZoneCell& zone : zones_)
    load[zone.cell] = zone.ring_weight * on_rings[zone.hole] +
                      (1 - zone.ring_weight) * ring_fills_[zone.hole] * hole_pressures[zone.hole];
}

Openings Jacking::with_zones(Field opening, bool whole) const {
  const State& from = step_.from;
  std::vector<double> holes = mean_zone_openings(domain_, from, opening);
  std::vector<double> uptake(holes.size());
  for (const ZoneCell& zone : zones_)
    uptake[zone.hole] +=
        zone.area * (opening[zone.cell] - (whole ? from.opening[zone.cell] : 0)) / step_.size;
  domain_.grid.ranks().sum(uptake);
  const double cell_area = std::pow(domain_.plane.grid.cell, 2);
  const double section = pi * std::pow(domain_.definition.borehole.radius, 2);
  for (const RingCell& ring : domain_.ring) {
    if (!from.holes[ring.hole].has_zone()) continue;
    const Well& well = domain_.wells[ring.hole];
    const double sector = ring.angle / well.angle * std::max(well.area - section, 0.0);
    opening[ring.cell] = (cell_area * opening[ring.cell] + sector * holes[ring.hole]) /
                         from.available_area[ring.cell];
  }
  domain_.grid.update_ghosts(opening);
  return {std::move(opening), std::move(holes), std::move(uptake)};
}

// A front cell's pressure is negative until the grout reaches its centre, where there is water.
bool Jacking::open_walls(Pressures& at, double tolerance) {
  const State& from = step_.from;
  const Grid& grid = domain_.grid;
  Field load = grid.field();
  grid.for_owned([&](std::size_t k) { load[k] = from.full[k] * from.pressure[k]; });
  loaded_.clear();
  for (const std::size_t k : step_.numbering.cells()) {
    loaded_.push_back(from.full[k] > 0 || at.cells[k] > 0);
    load[k] = loaded_.back() ? at.cells[k] : 0;
  }
  std::vector<double> holes = at.holes;
  for (std::size_t hole = 0; hole < holes.size(); ++hole) {
    if (!from.holes[hole].linked()) holes[hole] = from.holes[hole].pressure;
  }
  load_zones(holes, load);
  grid.for_owned([&](std::size_t k) { load[k] -= domain_.effective_stress(k); });
  if (!contact_.solve(load, tolerance, opening_)) {
    opening_ = from.opening;
    return false;
  }
  at.openings = with_zones(opening_, true);
  return true;
}

Openings Jacking::response(std::span<const double> change, double tolerance) {
  const std::vector<std::size_t>& cells = step_.numbering.cells();
  Field load = domain_.grid.field();
  for (std::size_t i = 0; i < cells.size(); ++i) load[cells[i]] = loaded_[i] ? change[i] : 0;
  load_zones(change.subspan(cells.size()), load);
  contact_.respond(load, tolerance);
  return with_zones(std::move(load), false);
}

}  // namespace groutflow::planar
