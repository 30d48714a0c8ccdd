#include "solver/planar/radial_mapping.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/elastic/start.hpp"
#include "solver/planar/leak_off.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// A cell fills as the front moves from one radius to another.
struct Span {
  std::size_t cell = 0;
  double inner = 0;
  double outer = 0;

  [[nodiscard]] double fill(double front) const {
    return std::clamp((front * front - inner * inner) / (outer * outer - inner * inner), 0.0, 1.0);
  }
};

/// The cells that hold the grout of a front have their centres within this of the hole.
double reach_of(const Domain& domain, double radius) {
  const double cell = domain.plane.grid.cell;
  return std::max(radius, domain.zone_radius() + cell) + 0.8 * cell;
}

/// The owned cells that are kept for a radial start with its front at that radius.
std::vector<std::size_t> cells_of_spread(const Domain& domain, std::size_t hole, double radius) {
  const Well& well = domain.wells[hole];
  const double reach = reach_of(domain, radius) + domain.plane.grid.cell;
  std::vector<std::size_t> cells;
  domain.grid.for_owned_near({well.hole.x, well.hole.y}, reach, [&](std::size_t k) {
    if (domain.distance(well, k) <= reach) cells.push_back(k);
  });
  return cells;
}

/// Each cell begins to fill as the neighbour behind it becomes full, as it does in a planar step.
std::vector<Span> spans_near(const Domain& domain, const State& state, std::size_t hole,
                             double reach) {
  const Grid& grid = domain.grid;
  const Well& well = domain.wells[hole];
  std::vector<Span> spans;
  grid.for_owned_near({well.hole.x, well.hole.y}, reach, [&](std::size_t k) {
    const double r = domain.distance(well, k);
    if (state.available_area[k] == 0 || r > reach) return;
    const double along_axis =
        std::max(std::abs(grid.x(k) - well.hole.x), std::abs(grid.y(k) - well.hole.y));
    const double half = grid.shape().cell * along_axis / r / 2;
    spans.push_back({k, r - half, r + half});
  });
  for (const RingCell& ring : domain.ring) {
    if (ring.hole == hole)
      std::ranges::lower_bound(spans, ring.cell, {}, &Span::cell)->inner =
          domain.definition.borehole.radius;
  }
  return spans;
}

/// The front at which the cells hold that `area`, with the radial solution's aperture. It is within
/// a fraction of a cell of the true one, unless the joint is uneven.
double front_covering(const Domain& domain, const State& state, const std::vector<Span>& spans,
                      double area, double aperture, double reach) {
  const auto surplus = [&](double front) {
    std::array sum{0.0};
    for (const Span& span : spans)
      sum[0] += state.available_area[span.cell] * span.fill(front) *
                (domain.plane.apertures ? domain.aperture[span.cell] / aperture : 1);
    domain.grid.ranks().sum(sum);
    return sum[0] - area;
  };
  const double hole_radius = domain.definition.borehole.radius;
  if (area <= 0) return hole_radius;
  const double at_reach = surplus(reach);
  return at_reach > 0 ? root_between(surplus, {hole_radius, -area}, {reach, at_reach}) : reach;
}

/// The mean opening of the part of a cell that is behind the front, by the midpoint rule in area.
double mean_opening(const Case& c, const RadialSpread& spread, const Span& span, double front) {
  constexpr int points = 6;
  const double hole_radius = c.borehole.radius;
  const double outer = std::min(span.outer, front);
  double sum = 0;
  for (int i = 0; i < points; ++i) {
    const double r =
        std::sqrt(std::lerp(span.inner * span.inner, outer * outer, (i + 0.5) / points));
    sum += spread.at(&Profile::aperture, std::lerp(hole_radius, spread.radius,
                                                   (r - hole_radius) / (front - hole_radius)));
  }
  // A joint that is jacked only just beyond the wall has its opening in the ring's cells too.
  return std::max(sum / points - spread.initial_aperture, 0.0) +
         (span.inner == hole_radius ? 1e-15 : 0);
}

/// The opening of an elastic joint while every hole follows its radial start. Once one has left,
/// each step finds the opening everywhere, and only the cells that hold their grout take theirs.
void map_openings(const Domain& domain, State& state) {
  std::ranges::fill(state.opening, 0);
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    if (!state.holes[hole].radial()) continue;
    const Well& well = domain.wells[hole];
    const RadialSpread spread = radial_spread(domain, state, hole);
    domain.grid.for_owned_near(
        {well.hole.x, well.hole.y}, spread.jacked_radius + domain.plane.grid.cell,
        [&](std::size_t k) { state.opening[k] += spread.opening(domain.distance(well, k)); });
  }
}

void map_cells(const Domain& domain, const RadialSpread& spread, std::size_t hole, State& state) {
  const Case& c = domain.definition;
  const Well& well = domain.wells[hole];
  const double hole_radius = c.borehole.radius;
  const double initial = spread.initial_aperture;
  const double opened = c.splits() ? spread.stored_volume() : spread.opened_volume;
  const double area = c.splits() ? ring_area(hole_radius, spread.radius - hole_radius)
                                 : (spread.stored_volume() - opened) / initial;
  const double reach = reach_of(domain, spread.radius) + domain.plane.grid.cell;
  const std::vector<Span> spans = spans_near(domain, state, hole, reach);
  const double front = front_covering(domain, state, spans, area, initial, reach);

  std::vector<double> openings;
  std::array<double, 2> sums{};  // the volumes of the openings, and of the joint before grouting
  for (const Span& span : spans) {
    const bool opens = opened > 0 && span.fill(front) > 0;
    openings.push_back(opens ? mean_opening(c, spread, span, front) : 0);
    const double covered = state.available_area[span.cell] * span.fill(front);
    sums = {sums[0] + covered * openings.back(), sums[1] + covered * domain.aperture[span.cell]};
  }
  domain.grid.ranks().sum(sums);
  // A joint that narrows from the hole may not hold its share within reach.
  const double rest =
      domain.plane.apertures ? std::max(spread.stored_volume() - sums[1], 0.0) : opened;
  const double scale = sums[0] > 0 ? rest / sums[0] : 0;
  const bool by_age = c.grout.clock == Clock::age;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const std::size_t k = spans[i].cell;
    state.fill[k] = spans[i].fill(front);
    state.full[k] = state.fill[k] == 1 ? 1 : 0;
    state.volume[k] =
        state.available_area[k] * state.fill[k] * (domain.aperture[k] + scale * openings[i]);
    state.pressure[k] = std::max(
        spread.at(&Profile::pressure, domain.distance(well, k)) - well.entry_pressure, 0.0);
    const double age = by_age ? spread.at(&Profile::age, spans[i].outer) - c.grout.hose_time
                              : state.time - state.holes[hole].start;
    state.ageing[k] = by_age && state.full[k] > 0 ? 0 : 1;
    state.age[k] = std::max(age, 0.0);
    if (domain.elastic_joint() && state.fill[k] > 0) state.opening[k] = scale * openings[i];
    if (!domain.rigid()) state.compliance[k] = state.holes[hole].compliance;
  }
}

}  // namespace

RadialSpread radial_spread(const Domain& domain, const State& state, std::size_t hole) {
  const Well& well = domain.wells[hole];
  const HoleState& own = state.holes[hole];
  return well.radial_start.value().at(std::min(state.time, own.end) - own.start, well.periods);
}

double map_radial_starts(const Domain& domain, const State& before, State& state) {
  if (std::ranges::none_of(state.holes, &HoleState::radial)) return 0;
  double advance = 0;
  if (domain.elastic_joint() && !on_grid(state)) map_openings(domain, state);
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    HoleState& hole = state.holes[index];
    if (!hole.radial()) continue;
    const RadialSpread spread = radial_spread(domain, state, index);
    const double moved = spread.radius - radial_spread(domain, before, index).radius;
    advance = std::max(advance, moved / domain.plane.grid.cell);
    hole.pressure = spread.pressure - domain.wells[index].entry_pressure;
    hole.rate = hole.pumping() ? spread.rate : 0;
    hole.control = spread.control;
    hole.compliance = local_aperture<0>(domain.definition, spread.radius).compliance.value;
    hole.volume = spread.volume;
    if (hole.rate > 0) hole.last_flow = state.time;
    state.pressure_scale = std::max(state.pressure_scale, hole.pressure);
    const std::vector<std::size_t> cells = cells_of_spread(domain, index, spread.radius);
    if (domain.cracks()) {
      map_crack(domain, spread, moved / state.step, cells, index, state);
    } else {
      map_cells(domain, spread, index, state);
    }
    if (domain.leaks()) map_losses(domain, spread, index, cells, state);
    const double area = ring_area(spread.radius - moved, moved);
    state.motion += std::max(hole.volume - before.holes[index].volume,
                             area * spread.volume / (pi * spread.radius * spread.radius));
  }
  for (Field* field : {&state.full, &state.volume, &state.pressure, &state.age, &state.ageing})
    domain.grid.update_ghosts(*field);
  if (domain.elastic_joint()) domain.grid.update_ghosts(state.opening);
  return advance;
}

Field radial_cells(const Domain& domain, const State& state) {
  Field cells = domain.grid.field();
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    if (!state.holes[hole].radial()) continue;
    for (const std::size_t k :
         cells_of_spread(domain, hole, radial_spread(domain, state, hole).radius))
      cells[k] = 1;
  }
  return cells;
}

bool feels_other_opening(const Domain& domain, const State& state, std::size_t hole) {
  if (!domain.definition.fracture.non_local()) return false;
  const Grid& grid = domain.grid;
  const Well& well = domain.wells[hole];
  const RadialSpread spread = radial_spread(domain, state, hole);
  const double own = std::max(spread.jacked_radius, reach_of(domain, spread.radius));
  // The sum of the opened volumes over the cubes of their distances, and how many are near.
  std::array<double, 2> sum{};
  grid.for_owned([&](std::size_t k) {
    const double opened =
        domain.cracks() ? state.volume[k] : state.opening[k] * state.available_area[k];
    if (opened == 0) return;
    const double distance = domain.mean_distance(well, k);
    const double gap = (distance - own) / grid.shape().cell;
    if (gap > 2)
      sum = {sum[0] + opened / std::pow(distance, 3), sum[1] + (gap < tuning::clear_cells ? 1 : 0)};
  });
  grid.ranks().sum(sum);
  if (sum[1] > 0 && spread.jacked_radius > 0) return true;
  const double relief =
      domain.definition.fracture.elastic_ground().plane_modulus() * sum[0] / (8 * pi);
  const double margin =
      spread.pressure - well.entry_pressure - domain.definition.opening_threshold();
  return relief > tuning::negligible_relief * std::abs(margin);
}

bool near_other_grout(const Domain& domain, const State& state, std::size_t hole, double radius) {
  const Well& well = domain.wells[hole];
  const double own = reach_of(domain, radius);
  const double clear = own + tuning::clear_cells * domain.plane.grid.cell;
  for (std::size_t other = 0; other < state.holes.size() && !domain.cracks(); ++other) {
    const Hole& place = domain.wells[other].hole;
    if (other != hole && state.holes[other].activated() &&
        std::hypot(place.x - well.hole.x, place.y - well.hole.y) < clear + reach_of(domain, 0))
      return true;
  }
  const bool has_grout = state.holes[hole].volume > 0;
  bool found = false;
  domain.grid.for_owned_near({well.hole.x, well.hole.y}, clear, [&](std::size_t k) {
    const double r = domain.distance(well, k);
    found = found ||
            ((state.volume[k] != 0 || state.full[k] > 0) && r < clear && (r > own || !has_grout));
  });
  return domain.grid.ranks().any(found);
}

}  // namespace groutflow::planar
