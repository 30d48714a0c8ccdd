#include "models/design/hole_path.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace groutflow {
namespace {

/// A shorter gap or overlap comes from the rounding of depths.
constexpr double shortest_gap = 0.1;  // m

}  // namespace

HolePath::HolePath(std::vector<HoleSection> sections) {
  std::sort(sections.begin(), sections.end(),
            [](const HoleSection& a, const HoleSection& b) { return a.top < b.top; });
  std::set<double> ends{0};
  for (const HoleSection& section : sections) ends.insert({section.top, section.base});
  ends.erase(infinity);

  std::multimap<double, double> covering;  // the base and inclination of each section that is here
  auto next = sections.begin();
  double above = infinity;  // the inclination of the last section that has ended
  for (const double top : ends) {
    for (; next != sections.end() && next->top <= top; ++next)
      covering.emplace(next->base, next->inclination);
    for (; !covering.empty() && covering.begin()->first <= top; covering.erase(covering.begin()))
      above = covering.begin()->second;
    if (covering.empty()) {
      legs_.push_back(
          {top, std::min(above, next != sections.end() ? next->inclination : infinity), true});
      continue;
    }
    const auto [flattest, steepest] =
        std::minmax_element(covering.begin(), covering.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; });
    legs_.push_back({top, flattest->second, flattest->second != steepest->second});
  }
}

double HolePath::vertical_depth(double along) const {
  double depth = 0;
  std::size_t i = 0;
  for (; i + 1 < legs_.size() && legs_[i + 1].top < along; ++i)
    depth += (legs_[i + 1].top - legs_[i].top) * std::sin(legs_[i].inclination);
  return depth + (along - legs_[i].top) * std::sin(legs_[i].inclination);
}

double HolePath::inclination_at(double along) const {
  const auto below = std::find_if(legs_.begin() + 1, legs_.end(),
                                  [along](const Leg& leg) { return leg.top >= along; });
  return (below - 1)->inclination;
}

bool HolePath::vertical() const {
  return std::all_of(legs_.begin(), legs_.end(),
                     [](const Leg& leg) { return std::abs(leg.inclination - pi / 2) < 1e-4; });
}

bool HolePath::descends_to(double along) const {
  return std::all_of(legs_.begin(), legs_.end(), [along](const Leg& leg) {
    return leg.inclination > 0 || (leg.top > 0 && leg.top >= along);
  });
}

std::optional<double> HolePath::first_assumed(double along) const {
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    const double base = i + 1 < legs_.size() ? std::min(along, legs_[i + 1].top) : along;
    if (legs_[i].assumed && base - legs_[i].top > shortest_gap) return legs_[i].top;
  }
  return std::nullopt;
}

}  // namespace groutflow
