#include "models/surface/uplift_groups.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>
#include <unordered_map>
#include <vector>

namespace groutflow {
namespace {

using Discs = std::vector<LoadedDisc>;

struct Circle {
  Point centre;
  double radius = 0;
};

/// An angle on a circle at which it enters (+1) or leaves (-1) another.
struct Crossing {
  double angle = 0;
  int change = 0;
};

/// In rising order, from -pi to pi.
std::vector<Crossing> crossings_of(const std::vector<Circle>& circles, std::size_t index) {
  const Circle& own = circles[index];
  std::vector<Crossing> crossings;
  for (std::size_t j = 0; j < circles.size(); ++j) {
    const double radius = circles[j].radius;
    const double dx = circles[j].centre.x - own.centre.x;
    const double dy = circles[j].centre.y - own.centre.y;
    const double distance = std::sqrt(dx * dx + dy * dy);
    const auto cover = [&](double from, double to) {
      crossings.push_back({from, 1});
      crossings.push_back({to, -1});
    };
    if (j == index || distance >= own.radius + radius) continue;
    if (distance <= std::abs(own.radius - radius)) {
      if (std::pair(radius, j) > std::pair(own.radius, index)) cover(-pi, pi);
      continue;
    }
    const double half =
        std::acos(std::clamp((own.radius * own.radius + distance * distance - radius * radius) /
                                 (2 * own.radius * distance),
                             -1.0, 1.0));
    const double middle = std::atan2(dy, dx);
    cover(std::max(middle - half, -pi), std::min(middle + half, pi));
    if (middle - half < -pi) cover(middle - half + 2 * pi, pi);
    if (middle + half > pi) cover(-pi, middle + half - 2 * pi);
  }
  std::ranges::sort(crossings, {}, &Crossing::angle);
  crossings.push_back({pi, 0});
  return crossings;
}

/// The area of a union of circles: by Green's theorem, a sum over the arcs that bound it.
double union_area(const std::vector<Circle>& circles) {
  double area = 0;
  for (std::size_t i = 0; i < circles.size(); ++i) {
    const auto& [centre, radius] = circles[i];
    double from = -pi;
    int covering = 0;
    for (const auto& [to, change] : crossings_of(circles, i)) {
      if (to > from && covering == 0)
        area += radius / 2 *
                (radius * (to - from) + centre.x * (std::sin(to) - std::sin(from)) -
                 centre.y * (std::cos(to) - std::cos(from)));
      from = to;
      covering += change;
    }
  }
  return area;
}

/// The depths that part the slices: the surface, the discs, and enough between them.
std::vector<double> slice_depths(std::span<const LoadedDisc> discs) {
  std::set<double> bases;
  for (const LoadedDisc& disc : discs) bases.insert(disc.depth);
  const double deepest = *bases.rbegin();
  std::vector<double> depths{0};
  for (const double base : bases) {
    const double top = depths.back();
    if (base - top < 1e-3 * deepest && base < deepest) continue;
    const int slices = static_cast<int>(std::ceil(8 * (base - top) / deepest));
    for (int i = 1; i <= slices; ++i) depths.push_back(std::lerp(top, base, 1.0 * i / slices));
  }
  return depths;
}

/// The volume of the union of the cones, by Gauss's two-point rule in each slice. It is exact for
/// cones that do not overlap.
double union_volume(std::span<const LoadedDisc> discs, double flare) {
  double volume = 0;
  const std::vector<double> depths = slice_depths(discs);
  for (std::size_t slice = 1; slice < depths.size(); ++slice) {
    const double half = (depths[slice] - depths[slice - 1]) / 2;
    for (const double side : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3}) {
      const double depth = depths[slice] - half + side * half;
      std::vector<Circle> circles;
      for (const LoadedDisc& disc : discs) {
        if (depth < disc.depth)
          circles.push_back({disc.centre, disc.radius + (disc.depth - depth) * flare});
      }
      volume += half * union_area(circles);
    }
  }
  return volume;
}

/// Several discs as one, with their whole area and force, at their mean depth.
class MergedDisc {
 public:
  void add(const LoadedDisc& disc) {
    squares_ += disc.radius * disc.radius;
    moment_ += disc.radius * disc.radius * disc.depth;
    force_ += disc.force;
  }

  [[nodiscard]] double force() const { return force_; }
  [[nodiscard]] double cone_weight(Overburden ground) const {
    ground.depth = moment_ / squares_;
    return ground.cone_weight(std::sqrt(squares_));
  }

 private:
  double squares_ = 0;
  double moment_ = 0;
  double force_ = 0;
};

double top_radius(const LoadedDisc& disc, double flare) { return disc.radius + disc.depth * flare; }

/// The sets of discs that are linked by cones that overlap.
std::vector<Discs> linked_groups(Discs left, double flare) {
  std::vector<Discs> groups;
  while (!left.empty()) {
    Discs& group = groups.emplace_back(1, left.back());
    left.pop_back();
    for (std::size_t next = 0; next < group.size(); ++next) {
      const LoadedDisc disc = group[next];
      const auto joining =
          std::stable_partition(left.begin(), left.end(), [&](const LoadedDisc& other) {
            return std::hypot(disc.centre.x - other.centre.x, disc.centre.y - other.centre.y) >=
                   top_radius(disc, flare) + top_radius(other, flare);
          });
      group.insert(group.end(), joining, left.end());
      left.erase(joining, left.end());
    }
  }
  return groups;
}

/// Cones as vertical columns of ground on one square lattice. It is rough, but quick to give the
/// weight that a cone adds to some others.
class Columns {
 public:
  Columns(const Overburden& ground, const Discs& discs) {
    constexpr double columns_in_radius = 12;
    const double flare = std::tan(ground.cone_angle);
    double squares = 0;
    for (const LoadedDisc& disc : discs) squares += std::pow(top_radius(disc, flare), 2);
    const double spacing =
        std::sqrt(squares / static_cast<double>(discs.size())) / columns_in_radius;
    for (const LoadedDisc& disc : discs) add_cone(ground, disc, spacing);
  }

  /// The weight that each cone adds to those before it in an order, by the cone's own index.
  [[nodiscard]] std::vector<double> added_weights(const std::vector<std::size_t>& order) const {
    std::vector<double> counted(places_.size());
    std::vector<double> added(cones_.size());
    for (const std::size_t cone : order) {
      for (const auto& [place, weight] : cones_[cone]) {
        added[cone] += std::max(weight - counted[place], 0.0);
        counted[place] = std::max(counted[place], weight);
      }
    }
    return added;
  }

 private:
  struct Column {
    std::size_t place = 0;
    double weight = 0;
  };

  void add_cone(const Overburden& ground, const LoadedDisc& disc, double spacing) {
    const double flare = std::tan(ground.cone_angle);
    const auto reach = std::llround(top_radius(disc, flare) / spacing) + 1;
    const auto column = std::llround(disc.centre.x / spacing);
    const auto row = std::llround(disc.centre.y / spacing);
    std::vector<Column>& cone = cones_.emplace_back();
    double sum = 0;
    for (auto j = row - reach; j <= row + reach; ++j) {
      for (auto i = column - reach; i <= column + reach; ++i) {
        const double beyond = std::hypot(static_cast<double>(i) * spacing - disc.centre.x,
                                         static_cast<double>(j) * spacing - disc.centre.y) -
                              disc.radius;
        const bool on_disc = beyond <= 0 || (i == column && j == row);
        if (!on_disc && beyond >= disc.depth * flare) continue;
        const std::size_t place =
            places_.try_emplace(i + j * (1LL << 32), places_.size()).first->second;
        cone.push_back({place, on_disc ? disc.depth : disc.depth - beyond / flare});
        sum += cone.back().weight;
      }
    }
    const double weight = weight_above(ground, {&disc, 1});
    for (Column& one : cone) one.weight *= weight / sum;
  }

  std::unordered_map<long long, std::size_t> places_;
  std::vector<std::vector<Column>> cones_;
};

/// The subset with the greatest force for its weight: a densest-subset problem, solved by the
/// Frank-Wolfe method. The weight is shared out among the cones. Each round ranks them by force
/// over share, tries each head of that ranking, and moves the shares towards what each cone adds in
/// it. No subset has a greater ratio than the first of any ranking, which ends the search.
Discs worst_subset(const Overburden& ground, const Discs& discs) {
  constexpr int most_rounds = 200;
  const Columns columns(ground, discs);
  std::vector<double> shares;
  for (const LoadedDisc& disc : discs) shares.push_back(weight_above(ground, {&disc, 1}));
  std::vector<std::size_t> order(discs.size());
  std::iota(order.begin(), order.end(), 0);
  const auto ratio_of = [&](std::size_t i) {
    return shares[i] > 0 ? discs[i].force / shares[i] : infinity;
  };
  double worst = 0;
  std::vector<std::size_t> members;
  for (int round = 0; round < most_rounds; ++round) {
    std::ranges::stable_sort(order, std::greater(), ratio_of);
    if (round > 0 && ratio_of(order.front()) <= worst * (1 + 1e-3)) break;
    const std::vector<double> added = columns.added_weights(order);
    MergedDisc head;
    double weight = 0;
    for (auto last = order.begin(); last != order.end(); ++last) {
      head.add(discs[*last]);
      weight += added[*last];
      const double ratio = head.force() / std::max(weight, head.cone_weight(ground));
      if (ratio > worst) members.assign(order.begin(), last + 1);
      worst = std::max(worst, ratio);
      shares[*last] = std::lerp(shares[*last], added[*last], 2.0 / (round + 2));
    }
  }
  Discs subset;
  for (const std::size_t member : members) subset.push_back(discs[member]);
  return subset;
}

}  // namespace

double weight_above(const Overburden& ground, std::span<const LoadedDisc> discs) {
  if (discs.empty()) return 0;
  MergedDisc merged;
  for (const LoadedDisc& disc : discs) merged.add(disc);
  if (discs.size() == 1) return merged.cone_weight(ground);
  return std::max(merged.cone_weight(ground),
                  ground.density * gravity * union_volume(discs, std::tan(ground.cone_angle)));
}

GroupUplift worst_uplift(const Overburden& ground, std::span<const LoadedDisc> discs) {
  GroupUplift worst;
  const auto consider = [&](std::span<const LoadedDisc> group) {
    double force = 0;
    for (const LoadedDisc& disc : group) force += disc.force;
    const double ratio = force / weight_above(ground, group);
    if (ratio > worst.ratio) worst = {force, ratio};
  };
  // Ties must not fall by the order in which the discs were given.
  Discs sorted(discs.begin(), discs.end());
  std::ranges::sort(sorted, {}, [](const LoadedDisc& disc) {
    return std::tuple(disc.centre.x, disc.centre.y, disc.depth);
  });
  for (const LoadedDisc& disc : sorted) consider({&disc, 1});
  for (const Discs& group : linked_groups(sorted, std::tan(ground.cone_angle))) {
    if (group.size() > 1) consider(group);
    if (group.size() <= 2) continue;
    const Discs subset = worst_subset(ground, group);
    if (subset.size() > 1 && subset.size() < group.size()) consider(subset);
  }
  return worst;
}

}  // namespace groutflow
