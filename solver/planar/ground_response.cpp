#include "solver/planar/ground_response.hpp"

#include <algorithm>
#include <cmath>

#include "models/surface/heave.hpp"
#include "models/surface/uplift_groups.hpp"
#include "solver/planar/diagnostics.hpp"
#include "solver/planar/elastic/open_cells.hpp"
#include "solver/planar/front.hpp"

namespace groutflow::planar {
namespace {

/// At most this many of the bodies that have left their holes get uplift cones of their own,
/// largest first. The rest count with the nearest hole.
constexpr std::size_t most_detached_bodies = 32;

/// What the grout in a cell does to the walls.
struct CellLoad {
  std::size_t cell = 0;
  double area = 0;      ///< that the pressure acts on
  double pressure = 0;  ///< over the entry pressure
  double opened = 0;    ///< the volume beyond that of the joint before grouting
};

/// In the order of BodyLabels::grouted. A ring cell has its sector's area and volume too.
std::vector<CellLoad> grouted_loads(const Domain& domain, const State& state,
                                    const BodyLabels& labels) {
  std::vector<CellLoad> loads;
  loads.reserve(labels.grouted.size());
  for (const std::size_t k : labels.grouted) {
    const double area = state.available_area[k] * state.fill[k];
    const double opened = domain.rigid() ? 0 : state.volume[k] - area * domain.aperture[k];
    loads.push_back({k, area,
                     state.full[k] > 0 || domain.cracks() ? state.pressure[k]
                                                          : std::max(state.pressure[k], 0.0),
                     opened > 1e-9 * std::abs(state.volume[k]) ? opened : 0});
  }
  return loads;
}

/// Moves each sector's load from its ring cell back into the hole's zone, under the pressure of
/// radial flow, and adds the hole's own section as the radial solver does.
void spread_over_zones(const Domain& domain, const State& state, const BodyLabels& labels,
                       const WallLaws& walls, std::vector<CellLoad>& loads) {
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  // By hole: the sectors' grouted area and opened volume, and the ring's pressure and distance.
  std::vector<double> sums(4 * state.holes.size());
  for (const RingCell& ring : domain.ring) {
    if (!state.holes[ring.hole].activated()) continue;
    const double share = ring.angle / domain.wells[ring.hole].angle;
    sums[4 * ring.hole + 3] += share * ring.distance;
    const auto load = std::ranges::lower_bound(loads, ring.cell, {}, &CellLoad::cell);
    if (load == loads.end() || load->cell != ring.cell || load->area <= 0) continue;
    const double in_sector =
        std::clamp((state.available_area[ring.cell] - cell * cell) / load->area, 0.0, 1.0);
    sums[4 * ring.hole] += in_sector * load->area;
    sums[4 * ring.hole + 1] += in_sector * load->opened;
    sums[4 * ring.hole + 2] += share * load->pressure;
    load->area *= 1 - in_sector;
    load->opened *= 1 - in_sector;
  }
  grid.ranks().sum(sums);
  const double hole_radius = domain.definition.borehole.radius;
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    if (labels.of_hole[hole] == no_body) continue;
    const Well& well = domain.wells[hole];
    const double share = cell * cell / well.area;
    const double area = share * sums[4 * hole];
    for (const std::size_t k : zone_cells(domain, hole)) {
      const double pressure = zone_pressure(domain, state, hole, domain.mean_distance(well, k),
                                            sums[4 * hole + 3], sums[4 * hole + 2]);
      loads.push_back(
          {k, area + share * pi * hole_radius * hole_radius, pressure,
           std::max(share * sums[4 * hole + 1], area * walls.at_hole(hole).at(pressure).value)});
    }
  }
}

/// The opened volume and the jacked area of each body, as a flat list of pairs.
std::vector<double> opened_by_body(const Domain& domain, const BodyLabels& labels,
                                   const std::vector<CellLoad>& loads) {
  const Case& c = domain.definition;
  const bool by_pressure = c.fracture.behaviour().opens_before_jacking;
  std::vector<double> sums(2 * labels.count);
  for (const CellLoad& load : loads) {
    if (load.opened <= 0) continue;
    sums[2 * labels.of_cell[load.cell]] += load.opened;
    if (!by_pressure || load.pressure > domain.effective_stress(load.cell))
      sums[2 * labels.of_cell[load.cell] + 1] += load.area;
  }
  domain.grid.ranks().sum(sums);
  return sums;
}

/// The zones' openings follow the pressure, so each body's are scaled to the volume that it holds.
std::vector<OpenedCell> opened_cells(const Domain& domain, const BodyLabels& labels,
                                     const std::vector<CellLoad>& loads,
                                     const std::vector<double>& held) {
  const Grid& grid = domain.grid;
  const std::vector<double> spread = opened_by_body(domain, labels, loads);
  std::vector<OpenedCell> cells;
  for (const CellLoad& load : loads) {
    const std::size_t body = labels.of_cell[load.cell];
    if (load.opened > 0)
      cells.push_back({grid.column(load.cell), grid.row(load.cell),
                       load.opened * held[2 * body] / spread[2 * body]});
  }
  return cells;
}

/// Adds the opened volume and the jacked radius, for walls that open only where there is grout.
/// Returns opened_by_body().
std::vector<double> measure_grouted_opening(const Domain& domain, const BodyLabels& labels,
                                            const std::vector<Body>& bodies,
                                            const std::vector<CellLoad>& loads, Sample& sample) {
  std::vector<double> opened = opened_by_body(domain, labels, loads);
  const double section = pi * std::pow(domain.definition.borehole.radius, 2);
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    sample.ground.opened_volume += opened[2 * i];
    if (opened[2 * i + 1] <= 0) continue;
    const double area = opened[2 * i + 1] + static_cast<double>(bodies[i].holes.size()) * section;
    sample.jacked_radius = std::max(sample.jacked_radius, std::sqrt(area / pi));
  }
  return opened;
}

void add_heave(const Domain& domain, const Burial& burial, const std::vector<OpenedCell>& cells,
               GroundResponse& ground) {
  const Ranks& ranks = domain.grid.ranks();
  const HeaveField field(domain.grid.shape(), burial, cells);
  const HeavePeak peak = field.greatest(ranks.gathered(field.search_starts()),
                                        [&ranks](std::span<double> values) { ranks.sum(values); });
  const Hole& first = domain.wells.front().hole;
  std::array at_hole{field.at(burial.above(first.x, first.y))};
  ranks.sum(at_hole);
  ground.heave = peak.height;
  ground.heave_x = peak.place.x;
  ground.heave_y = peak.place.y;
  ground.heave_at_hole = at_hole[0];
}

/// The patches that uplift is summed over. A body is parted among its holes, so that the spent
/// grout of one hole cannot hide the pressure round another after the two have met. A body that has
/// left its hole is one patch.
class Patches {
 public:
  Patches(const Domain& domain, const std::vector<Body>& bodies, const Sample& sample)
      : domain_(domain), bodies_(bodies), sample_(sample), own_(bodies.size(), no_body) {
    std::vector<std::size_t> detached;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      if (bodies[i].holes.empty()) detached.push_back(i);
      activated_.insert(activated_.end(), bodies[i].holes.begin(), bodies[i].holes.end());
    }
    std::ranges::sort(detached, std::greater(), [&](std::size_t i) { return bodies[i].area; });
    detached.resize(std::min(detached.size(), most_detached_bodies));
    for (const std::size_t body : detached) own_[body] = count_++;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// A point belongs to the hole with the least ratio of distance to spread radius.
  [[nodiscard]] std::size_t at(std::size_t body, double x, double y) const {
    if (own_[body] != no_body) return own_[body];
    const auto remoteness = [&](std::size_t i) {
      const Hole& hole = domain_.wells[i].hole;
      const double squared = (x - hole.x) * (x - hole.x) + (y - hole.y) * (y - hole.y);
      return std::tuple(squared / (sample_.holes[i].radius * sample_.holes[i].radius), hole.x,
                        hole.y);
    };
    return std::ranges::min(bodies_[body].holes.empty() ? activated_ : bodies_[body].holes, {},
                            remoteness);
  }

 private:
  const Domain& domain_;
  const std::vector<Body>& bodies_;
  const Sample& sample_;
  std::vector<std::size_t> own_;  ///< each body's own patch, or no_body if it has none
  std::vector<std::size_t> activated_;
  std::size_t count_ = sample_.holes.size();
};

/// Grout above the surface lifts nothing.
std::vector<LoadedDisc> loaded_discs(const Domain& domain, const Burial& burial,
                                     const BodyLabels& labels, const Patches& patches,
                                     const std::vector<CellLoad>& loads) {
  const Grid& grid = domain.grid;
  std::vector<double> sums(4 * patches.count());  // area, its moments in x and y, and force
  for (const CellLoad& load : loads) {
    const double x = grid.x(load.cell);
    const double y = grid.y(load.cell);
    if (burial.depth(x) <= 0) continue;
    const std::size_t patch = patches.at(labels.of_cell[load.cell], x, y);
    sums[4 * patch] += load.area;
    sums[4 * patch + 1] += load.area * x;
    sums[4 * patch + 2] += load.area * y;
    sums[4 * patch + 3] += load.area * (domain.entry_pressure(x, y) +
                                        domain.pressure_origin(load.cell) + load.pressure);
  }
  grid.ranks().sum(sums);
  std::vector<LoadedDisc> discs;
  for (std::size_t patch = 0; patch < patches.count(); ++patch) {
    const double area = sums[4 * patch];
    if (area <= 0) continue;
    const double x = sums[4 * patch + 1] / area;
    if (burial.depth(x) > 0)
      discs.push_back({burial.above(x, sums[4 * patch + 2] / area), burial.depth(x),
                       std::sqrt(area / pi), sums[4 * patch + 3]});
  }
  return discs;
}

double greatest_overpressure(const Domain& domain, const State& state, const BodyLabels& labels) {
  if (domain.body_force == std::array<double, 2>{} && domain.added_stress.empty()) return 0;
  std::array most{0.0};
  for (const std::size_t k : labels.grouted)
    most[0] = std::max(most[0], state.full[k] * (state.pressure[k] - domain.layer_stress(k) +
                                                 domain.pressure_origin(k)));
  domain.grid.ranks().greatest(most);
  return most[0];
}

}  // namespace

void add_ground(const Domain& domain, const State& state, const BodyLabels& labels,
                const std::vector<Body>& bodies, const WallLaws& walls, Sample& sample) {
  std::array sums{0.0};  // the grout in the cells
  for (const Body& body : bodies) sums[0] += body.volume;
  if (domain.leaks()) {
    std::array leaked{0.0};
    domain.grid.for_owned([&](std::size_t k) { leaked[0] += state.leaked[k]; });
    domain.grid.ranks().sum(leaked);
    sums[0] += sample.leaked_volume = leaked[0];
    sample.drained_aperture = domain.definition.fracture.aperture;
  }
  sample.mass_error = sample.volume > 0 ? std::abs(sums[0] / sample.volume - 1) : 0;

  GroundResponse& ground = sample.ground;
  ground.overpressure = greatest_overpressure(domain, state, labels);
  const std::optional<Overburden> above = domain.definition.ground.overburden();
  if (domain.rigid() && !above) return;

  std::vector<CellLoad> loads = grouted_loads(domain, state, labels);
  std::vector<OpenedCell> cells;
  std::vector<double> by_body;
  if (domain.elastic_joint()) {
    cells = measure_elastic_joint(domain, state, labels, sample);
  } else {
    by_body = measure_grouted_opening(domain, labels, bodies, loads, sample);
  }
  if (!above) return;

  spread_over_zones(domain, state, labels, walls, loads);
  const Burial burial(above->depth, domain.plane.dip);
  if (ground.opened_volume > 0) {
    if (!domain.elastic_joint()) cells = opened_cells(domain, labels, loads, by_body);
    add_heave(domain, burial, cells, ground);
  }
  const GroupUplift worst = worst_uplift(
      *above, loaded_discs(domain, burial, labels, Patches(domain, bodies, sample), loads));
  ground.uplift_force = worst.force;
  ground.uplift = worst.ratio;
}

}  // namespace groutflow::planar
