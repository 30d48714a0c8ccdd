#include "solver/planar/bodies.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <set>

// Each rank joins its own cells into pieces by union-find. Only the pieces' keys, and the pairs of
// them that touch between two ranks or at a hole, are sent to the other ranks.
namespace groutflow::planar {
namespace {

using Sets = boost::disjoint_sets_with_storage<>;

/// A key is a positive whole number, held in a double so that it can be sent as a Field.
double cell_key(const Grid& grid, std::size_t k) {
  return 1.0 + grid.column(k) + 1.0 * grid.row(k) * grid.shape().columns;
}

double hole_key(const Grid& grid, std::size_t hole) {
  return 1.0 + static_cast<double>(hole) + 1.0 * grid.shape().rows * grid.shape().columns;
}

/// Numbers the sets in the order of their first members, and gives each member its set's number.
std::vector<std::size_t> numbered(Sets& sets, std::size_t members) {
  std::vector<std::size_t> numbers(members, no_body);
  std::size_t count = 0;
  for (std::size_t member = 0; member < members; ++member) {
    std::size_t& of_root = numbers[sets.find_set(member)];
    if (of_root == no_body) of_root = count++;
    numbers[member] = of_root;
  }
  return numbers;
}

/// The piece that each of this rank's grouted cells lies in.
std::vector<std::size_t> local_pieces(const Grid& grid, const std::vector<std::size_t>& cells) {
  Sets sets(cells.size());
  std::size_t south = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i > 0 && cells[i - 1] + 1 == cells[i]) sets.union_set(i - 1, i);
    while (cells[south] + grid.stride() < cells[i]) ++south;
    if (cells[south] + grid.stride() == cells[i]) sets.union_set(south, i);
  }
  return numbered(sets, cells.size());
}

/// The pairs of keys that this rank knows to belong to one body, as a flat list.
std::vector<double> links_between(const Domain& domain, const State& state,
                                  const std::vector<std::size_t>& cells, const Field& keys) {
  const Grid& grid = domain.grid;
  std::set<std::pair<double, double>> links;
  for (const std::size_t k : cells) {
    for (const std::size_t other : {k + 1, k + grid.stride()}) {
      if (keys[other] > 0 && keys[other] != keys[k]) links.emplace(keys[k], keys[other]);
    }
  }
  for (const RingCell& ring : domain.ring) {
    if (state.holes[ring.hole].activated() && keys[ring.cell] > 0)
      links.emplace(keys[ring.cell], hole_key(grid, ring.hole));
  }
  for (const Source& source : domain.sources) {
    if (state.holes[source.hole].activated() && keys[source.cell] > 0)
      links.emplace(keys[source.cell], hole_key(grid, source.hole));
  }
  std::vector<double> pairs;
  for (const auto& [first, second] : links) pairs.insert(pairs.end(), {first, second});
  return pairs;
}

/// Labels each hole's zone and ring with the hole's body, and updates the ghost cells.
void label_holes_and_ghosts(const Domain& domain, BodyLabels& labels) {
  for (const RingCell& ring : domain.ring) {
    if (labels.of_hole[ring.hole] != no_body) labels.of_cell[ring.cell] = labels.of_hole[ring.hole];
  }
  for (std::size_t hole = 0; hole < labels.of_hole.size(); ++hole) {
    if (labels.of_hole[hole] == no_body) continue;
    for (const std::size_t k : zone_cells(domain, hole)) labels.of_cell[k] = labels.of_hole[hole];
  }
  if (domain.grid.ranks().size() == 1) return;
  Field sent(labels.of_cell.size());
  std::ranges::transform(labels.of_cell, sent.begin(), [](std::size_t body) {
    return body == no_body ? -1 : static_cast<double>(body);
  });
  domain.grid.update_ghosts(sent);
  std::ranges::transform(sent, labels.of_cell.begin(), [](double body) {
    return body < 0 ? no_body : static_cast<std::size_t>(body);
  });
}

}  // namespace

std::vector<std::size_t> zone_cells(const Domain& domain, std::size_t hole) {
  const Well& well = domain.wells[hole];
  std::vector<std::size_t> cells;
  domain.grid.for_owned_near({well.hole.x, well.hole.y}, domain.zone_radius(), [&](std::size_t k) {
    if (domain.in_zone(well, k)) cells.push_back(k);
  });
  return cells;
}

BodyLabels label_bodies(const Domain& domain, const State& state) {
  const Grid& grid = domain.grid;
  BodyLabels labels;
  std::vector<std::size_t>& cells = labels.grouted;
  grid.for_owned([&](std::size_t k) {
    if (state.volume[k] != 0 || state.full[k] > 0) cells.push_back(k);
  });
  const std::vector<std::size_t> pieces = local_pieces(grid, cells);
  std::vector<double> own_keys;  // of each piece's first cell
  Field keys = grid.field();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (pieces[i] == own_keys.size()) own_keys.push_back(cell_key(grid, cells[i]));
    keys[cells[i]] = own_keys[pieces[i]];
  }
  grid.update_ghosts(keys);

  std::vector<double> all_keys = grid.ranks().gathered(own_keys);
  std::ranges::sort(all_keys);
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) {
    if (state.holes[hole].activated()) all_keys.push_back(hole_key(grid, hole));
  }
  const auto index_of = [&all_keys](double key) {
    return static_cast<std::size_t>(std::ranges::lower_bound(all_keys, key) - all_keys.begin());
  };
  Sets sets(all_keys.size());
  const std::vector<double> links =
      grid.ranks().gathered(links_between(domain, state, cells, keys));
  for (std::size_t i = 0; i < links.size(); i += 2)
    sets.union_set(index_of(links[i]), index_of(links[i + 1]));
  const std::vector<std::size_t> bodies = numbered(sets, all_keys.size());

  labels.count = bodies.empty() ? 0 : std::ranges::max(bodies) + 1;
  labels.of_cell.assign(keys.size(), no_body);
  for (const std::size_t k : cells) labels.of_cell[k] = bodies[index_of(keys[k])];
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole)
    labels.of_hole.push_back(state.holes[hole].activated() ? bodies[index_of(hole_key(grid, hole))]
                                                           : no_body);
  label_holes_and_ghosts(domain, labels);
  return labels;
}

std::vector<Body> measure_bodies(const Domain& domain, const State& state,
                                 const BodyLabels& labels) {
  const Grid& grid = domain.grid;
  std::vector<double> sums(4 * labels.count);  // area, volume, and the area's moments in x and y
  std::vector<double> ages(labels.count);
  for (const std::size_t k : labels.grouted) {
    const std::size_t body = labels.of_cell[k];
    const double area = state.available_area[k] * state.fill[k];
    sums[4 * body] += area;
    sums[4 * body + 1] += state.volume[k];
    sums[4 * body + 2] += area * grid.x(k);
    sums[4 * body + 3] += area * grid.y(k);
    ages[body] = std::max(ages[body], state.full[k] * state.age[k]);
  }
  grid.ranks().sum(sums);
  grid.ranks().greatest(ages);

  std::vector<Body> bodies(labels.count);
  for (std::size_t hole = 0; hole < labels.of_hole.size(); ++hole) {
    if (labels.of_hole[hole] == no_body) continue;
    Body& body = bodies[labels.of_hole[hole]];
    body.holes.push_back(hole);
    body.centroid = {domain.wells[hole].hole.x, domain.wells[hole].hole.y};
  }
  const double hole_radius = domain.definition.borehole.radius;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    Body& body = bodies[i];
    body.area = std::max(sums[4 * i], 0.0);
    body.volume = sums[4 * i + 1];
    body.radius = std::sqrt(body.area / pi +
                            static_cast<double>(body.holes.size()) * hole_radius * hole_radius);
    if (body.area > 0) body.centroid = {sums[4 * i + 2] / body.area, sums[4 * i + 3] / body.area};
    body.oldest_age = ages[i];
  }
  return bodies;
}

std::vector<double> hole_radii(const Domain& domain, const State& state,
                               const std::vector<Body>& bodies) {
  std::vector<double> areas(state.holes.size());
  std::vector<double> missing(state.holes.size());
  double all_missing = 0;
  double detached_area = 0;
  double whole_area = 0;
  for (const Body& body : bodies) {
    double take = 0;
    for (const std::size_t hole : body.holes) take += state.holes[hole].volume;
    whole_area += body.area;
    // A body that holds more than its holes have pumped has slid over them from elsewhere.
    const double own_area =
        body.volume > take * (1 + 1e-6) ? body.area * take / body.volume : body.area;
    detached_area += take > 0 ? body.area - own_area : body.area;
    for (const std::size_t hole : body.holes) {
      const double share = take > 0 ? state.holes[hole].volume / take : 0;
      areas[hole] = share * own_area;
      missing[hole] = share * std::max(take - body.volume, 1e-12 * take);
      all_missing += missing[hole];
    }
  }
  // The shares sum to the state's own area, so that a single hole has the run's radius.
  const double scale = whole_area > 0 ? std::max(state.area, 0.0) / whole_area : 0;
  const double hole_radius = domain.definition.borehole.radius;
  std::vector<double> radii;
  for (std::size_t hole = 0; hole < areas.size(); ++hole) {
    const double detached = missing[hole] > 0 ? detached_area * missing[hole] / all_missing : 0;
    radii.push_back(std::sqrt(scale * (areas[hole] + detached) / pi + hole_radius * hole_radius));
  }
  return radii;
}

}  // namespace groutflow::planar
