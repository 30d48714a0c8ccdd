#include "models/uplift_groups.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>
#include <vector>

namespace groutflow {
namespace {

/// Every subset of a group is tried up to this size.
constexpr std::size_t largest_exhaustive_group = 6;

/// Of a union of shapes, and of the part that each covers alone.
struct Cover {
  double whole = 0;
  std::vector<double> alone;
};

struct Circle {
  Point centre;
  double radius = 0;
};

/// An angle on a circle at which it enters (+1) or leaves (-1) another.
struct Crossing {
  double angle = 0;
  int change = 0;
  int other = 0;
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
      crossings.push_back({from, 1, static_cast<int>(j)});
      crossings.push_back({to, -1, static_cast<int>(j)});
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
  crossings.push_back({pi, 0, 0});
  return crossings;
}

/// Adds the areas that some circles cover, times a thickness. By Green's theorem, an area is a sum
/// over the arcs that bound it.
void add_slice(const std::vector<Circle>& circles, double thickness, Cover& cover) {
  for (std::size_t i = 0; i < circles.size(); ++i) {
    const auto& [centre, radius] = circles[i];
    if (radius == 0) continue;
    double from = -pi;
    int covering = 0;
    int sum_of_indices = 0;  // names the covering circle, if there is just one
    for (const Crossing& crossing : crossings_of(circles, i)) {
      const double to = crossing.angle;
      if (to > from && covering <= 1) {
        const double volume = thickness * radius / 2 *
                              (radius * (to - from) + centre.x * (std::sin(to) - std::sin(from)) -
                               centre.y * (std::cos(to) - std::cos(from)));
        if (covering == 0) {
          cover.whole += volume;
          cover.alone[i] += volume;
        } else {
          cover.alone[static_cast<std::size_t>(sum_of_indices)] -= volume;
        }
      }
      from = to;
      covering += crossing.change;
      sum_of_indices += crossing.change * crossing.other;
    }
  }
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

/// The volumes of the cones, by Gauss's two-point rule in each slice. It is exact for cones that
/// do not overlap.
Cover cone_volumes(std::span<const LoadedDisc> discs, double flare) {
  Cover cover{0, std::vector<double>(discs.size())};
  const std::vector<double> depths = slice_depths(discs);
  for (std::size_t slice = 1; slice < depths.size(); ++slice) {
    const double half = (depths[slice] - depths[slice - 1]) / 2;
    for (const double side : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3}) {
      const double depth = depths[slice] - half + side * half;
      std::vector<Circle> circles;
      for (const LoadedDisc& disc : discs)
        circles.push_back(
            {disc.centre, depth < disc.depth ? disc.radius + (disc.depth - depth) * flare : 0});
      add_slice(circles, half, cover);
    }
  }
  return cover;
}

double weight_on_one_disc(Overburden ground, std::span<const LoadedDisc> discs) {
  double squares = 0;
  double moment = 0;
  for (const LoadedDisc& disc : discs) {
    squares += disc.radius * disc.radius;
    moment += disc.radius * disc.radius * disc.depth;
  }
  ground.depth = moment / squares;
  return ground.cone_weight(std::sqrt(squares));
}

double weight_of(const Overburden& ground, std::span<const LoadedDisc> discs, const Cover& cones) {
  return std::max(ground.density * gravity * cones.whole, weight_on_one_disc(ground, discs));
}

/// Branch and bound over the groups of some discs.
class GroupSearch {
 public:
  GroupSearch(const Overburden& ground, std::span<const LoadedDisc> discs)
      : ground_(ground), flare_(std::tan(ground.cone_angle)), discs_(discs.begin(), discs.end()) {
    // Ties must not fall by the order in which the discs were given.
    std::ranges::sort(discs_, {}, [](const LoadedDisc& disc) {
      return std::tuple(disc.centre.x, disc.centre.y, disc.depth);
    });
    for (const LoadedDisc& disc : discs_) note(disc.force, weight_on_one_disc(ground, {&disc, 1}));
    Members all(discs_.size());
    std::iota(all.begin(), all.end(), 0);
    try_each_group_in(all);
  }

  [[nodiscard]] GroupUplift worst() const { return worst_; }

 private:
  using Members = std::vector<std::size_t>;

  void note(double force, double weight) {
    if (force / weight > worst_.ratio) worst_ = {force, force / weight};
  }

  [[nodiscard]] bool cones_overlap(const LoadedDisc& a, const LoadedDisc& b) const {
    return std::hypot(a.centre.x - b.centre.x, a.centre.y - b.centre.y) <
           a.radius + b.radius + (a.depth + b.depth) * flare_;
  }

  void try_each_group_in(Members left) {
    while (!left.empty()) {
      Members group{left.back()};
      left.pop_back();
      for (std::size_t next = 0; next < group.size(); ++next) {
        const LoadedDisc& disc = discs_[group[next]];
        const auto joining = std::partition(left.begin(), left.end(), [&](std::size_t other) {
          return !cones_overlap(disc, discs_[other]);
        });
        group.insert(group.end(), joining, left.end());
        left.erase(joining, left.end());
      }
      std::ranges::sort(group);
      if (group.size() > 1 && tried_.insert(group).second) try_group(group);
    }
  }

  void try_group(const Members& group) {
    std::vector<LoadedDisc> discs;
    double force = 0;
    for (const std::size_t member : group) {
      discs.push_back(discs_[member]);
      force += discs_[member].force;
    }
    const Cover cones = cone_volumes(discs, flare_);
    note(force, weight_of(ground_, discs, cones));

    // A disc whose force is under the worst ratio times the weight that it alone brings would lower
    // that ratio in any smaller group too.
    std::vector<std::pair<double, std::size_t>> ratios;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const double weight = ground_.density * gravity * cones.alone[i];
      if (discs[i].force > worst_.ratio * weight)
        ratios.emplace_back(weight > 0 ? discs[i].force / weight : infinity, group[i]);
    }
    std::ranges::sort(ratios, std::greater());
    Members kept;
    for (const auto& [ratio, member] : ratios) kept.push_back(member);
    if (kept.size() < group.size()) {
      try_each_group_in(kept);
    } else if (kept.size() > largest_exhaustive_group) {
      kept.resize(kept.size() - 1 - kept.size() / 16);
      try_each_group_in(kept);
    } else {
      for (const std::size_t member : group) {
        Members others = group;
        std::erase(others, member);
        try_each_group_in(others);
      }
    }
  }

  Overburden ground_;
  double flare_;
  std::vector<LoadedDisc> discs_;
  std::set<Members> tried_;
  GroupUplift worst_;
};

}  // namespace

double weight_above(const Overburden& ground, std::span<const LoadedDisc> discs) {
  return discs.empty() ? 0
                       : weight_of(ground, discs, cone_volumes(discs, std::tan(ground.cone_angle)));
}

GroupUplift worst_uplift(const Overburden& ground, std::span<const LoadedDisc> discs) {
  return GroupSearch(ground, discs).worst();
}

}  // namespace groutflow
