#include "solver/planar/elastic/tips.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {

CrackTip asymptote_in(const TimeStep& step, std::size_t k) {
  const Fracture& fracture = step.domain.definition.fracture;
  return {fracture.elastic_ground(), step.grout(step.age(k)), fracture.leak_off};
}

Tips::Tips(const TimeStep& step)
    : domain_(step.domain),
      from_(step.from),
      step_(step.size),
      in_radial_start_(radial_cells(domain_, from_)),
      channel_(domain_.grid, channel_cells(), from_.holes.size()),
      open_cells_(channel_.cells()) {
  for (std::size_t place = 0; place < channel_.cells().size(); ++place) {
    const std::size_t k = channel_.cells()[place];
    std::vector<TipLink> links = links_from(k);
    if (links.empty()) continue;
    const double distance = std::max(expected(k), domain_.plane.grid.cell / 2);
    const CrackTip asymptote = asymptote_in(step, k);
    ribbon_.push_back(
        {k, place, asymptote, asymptote.exponent(distance, from_.speed[k]), std::move(links)});
  }
  Field weights = domain_.grid.field();
  sum_by_tip(weights, [](const RibbonCell& /*cell*/, const TipLink& link) { return link.share; });
  for (RibbonCell& cell : ribbon_) {
    for (TipLink& link : cell.links) link.share /= weights[link.tip];
  }
  domain_.grid.for_owned([&](std::size_t k) {
    if (weights[k] > 0) open_cells_.push_back(k);
  });
  share_earlier_grout();
}

// Each ribbon cell takes back the part that it gave. Any other division would move grout along the
// front in every step, however short, and so drive on a crack that should be at rest.
void Tips::share_earlier_grout() {
  const double width = domain_.plane.grid.cell;
  for (RibbonCell& cell : ribbon_) {
    const double distance = from_.distance[cell.cell];
    const double opening = from_.volume[cell.cell] / from_.available_area[cell.cell];
    const double factor = opening / std::pow(std::max(distance, width / 2), cell.exponent);
    for (TipLink& link : cell.links) {
      const double given =
          factor * link.cut.mean_power(distance - link.offset, cell.exponent).value;
      link.earlier_share = link.share * std::max(given, 1e-30);
    }
  }
  Field sums = domain_.grid.field();
  sum_by_tip(sums,
             [](const RibbonCell& /*cell*/, const TipLink& link) { return link.earlier_share; });
  for (RibbonCell& cell : ribbon_) {
    for (TipLink& link : cell.links) link.earlier_share /= sums[link.tip];
  }
}

std::vector<std::size_t> Tips::channel_cells() const {
  const double cell = domain_.plane.grid.cell;
  std::vector<std::size_t> cells;
  domain_.grid.for_owned([&](std::size_t k) {
    if (in_radial_start_[k] > 0) return;
    if (from_.full[k] > 0 ||
        (expected(k) > cell / 2 &&
         expected(k) >= CutCell(cell, outward_normal(domain_, from_.distance, k)).half_extent()))
      cells.push_back(k);
  });
  return cells;
}

// A tip cell is told most by the ribbon cells that lie nearest to it, and straight behind it.
std::vector<TipLink> Tips::links_from(std::size_t k) const {
  const double cell = domain_.plane.grid.cell;
  std::vector<TipLink> links;
  for (std::size_t place = 0; place < 9; ++place) {
    const std::size_t tip = domain_.grid.around(k, place);
    if (channel_.has(tip) || from_.available_area[tip] == 0) continue;
    const Point normal = outward_normal(domain_, from_.distance, k);
    const Point way = Grid::way_to(place);
    const double ahead = normal.x * way.x + normal.y * way.y;
    const double weight = std::max(ahead, 0.01) / (way.x * way.x + way.y * way.y);
    links.push_back({tip, weight * weight, ahead * cell, {cell, normal}});
  }
  return links;
}

void Tips::follow(std::span<const double> openings) {
  for (RibbonCell& cell : ribbon_) {
    const Dual<1> opening = Dual<1>::variable(openings[cell.place], 0);
    const Dual<1> distance =
        cell.asymptote.distance(opening.value, from_.distance[cell.cell], step_);
    const Dual<1> factor = opening / pow(distance, cell.exponent);
    cell.distance = distance.value;
    for (TipLink& link : cell.links) {
      const Dual<1> mean = link.cut.mean_power(distance.value - link.offset, cell.exponent);
      link.opening = link.share * factor * distance.apply(mean.value, mean.slope[0]);
      if (!domain_.leaks()) continue;
      const Dual<1> covered = link.cut.mean_power(distance.value - link.offset, 0);
      link.covered = distance.apply(covered.value, covered.slope[0]);
    }
  }
}

std::array<double, 2> Tips::advance_and_miss() const {
  const double width = domain_.plane.grid.cell;
  std::array<double, 2> most{};
  for (const RibbonCell& cell : ribbon_) {
    most = {std::max(most[0], (cell.distance - from_.distance[cell.cell]) / width),
            std::max(most[1], std::abs(cell.distance - expected(cell.cell)) / width)};
  }
  domain_.grid.ranks().greatest(most);
  return most;
}

void Tips::store_in(State& next) const {
  const Grid& grid = domain_.grid;
  Field distance = grid.field();
  sum_by_tip(distance, [](const RibbonCell& cell, const TipLink& link) {
    return link.share * (cell.distance - link.offset);
  });
  Field fill = grid.field();
  sum_by_tip(fill, [](const RibbonCell& cell, const TipLink& link) {
    return link.share * link.cut.mean_power(cell.distance - link.offset, 0).value;
  });
  std::vector<bool> known(in_radial_start_.begin(), in_radial_start_.end());
  for (const std::size_t k : open_cells_) {
    known[k] = !channel_.has(k);
    next.full[k] = channel_.has(k) ? 1 : 0;
    next.fill[k] = channel_.has(k) ? 1 : fill[k];
    next.distance[k] = channel_.has(k) ? std::max(next.distance[k], 1e-30) : distance[k];
  }
  for (const RibbonCell& cell : ribbon_) {
    known[cell.cell] = true;
    next.distance[cell.cell] = cell.distance;
  }
  reinitialise(domain_, known, next.distance);

  // The speed is the ribbon's, spread over the cells that the next step may take into the channel.
  Field weights = grid.field();
  std::ranges::fill(next.speed, 0);
  for (const RibbonCell& cell : ribbon_) {
    const double speed = (cell.distance - from_.distance[cell.cell]) / step_;
    for (std::size_t place = 0; place < 9; ++place) {
      next.speed[grid.around(cell.cell, place)] += speed;
      weights[grid.around(cell.cell, place)] += 1;
    }
  }
  grid.accumulate(next.speed);
  grid.accumulate(weights);
  for (std::size_t k = 0; k < weights.size(); ++k) next.speed[k] /= std::max(weights[k], 1.0);
  grid.update_ghosts(next.full);
  grid.update_ghosts(next.fill);
}

}  // namespace groutflow::planar
