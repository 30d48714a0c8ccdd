#include "io/rheometer/rate_sweeps.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

/// A rheometer holds a set rate within this share of it.
constexpr double rate_jitter = 0.02;

/// Points over which the rate only rises or only falls. Two sweeps may share the point of a turn.
struct Sweep {
  std::size_t first = 0;
  std::size_t last = 0;
  bool rising = false;
};

std::vector<Sweep> sweeps_in(const std::vector<Point>& points) {
  std::vector<Sweep> sweeps;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double change = points[i].x - points[i - 1].x;
    if (change == 0) continue;
    if (sweeps.empty() || sweeps.back().rising != (change > 0))
      sweeps.push_back({i - 1, i, change > 0});
    sweeps.back().last = i;
  }
  std::erase_if(sweeps,
                [](const Sweep& one) { return one.last - one.first + 1 < fewest_shear_rates; });
  return sweeps;
}

}  // namespace

std::size_t settle_steps(std::vector<Point>& points) {
  std::vector<Point> settled;
  std::size_t steps = 0;
  std::size_t unheld = 0;  // readings since the last step
  for (auto first = points.begin(); first != points.end();) {
    const auto end = std::find_if(first, points.end(), [first](const Point& one) {
      return std::abs(one.x / first->x - 1) > rate_jitter;
    });
    // A slow ramp also stays near one rate for a while, but leaves it with no jump.
    const bool jumps = end == points.end() || std::abs(end->x / (end - 1)->x - 1) > rate_jitter;
    if (jumps && end - first >= 3) {
      if (unheld < fewest_shear_rates) settled.resize(settled.size() - unheld);
      const auto from = end - (end - first + 2) / 3;
      Point& mean = settled.emplace_back();
      for (auto one = from; one != end; ++one) {
        mean.x += one->x / static_cast<double>(end - from);
        mean.y += one->y / static_cast<double>(end - from);
      }
      unheld = 0;
      ++steps;
    } else {
      settled.insert(settled.end(), first, end);
      unheld += static_cast<std::size_t>(end - first);
    }
    first = end;
  }
  points = std::move(settled);
  return steps;
}

RateSweeps keep_ramp(std::vector<Point>& points, RateRamp ramp) {
  std::vector<Sweep> sweeps = sweeps_in(points);
  std::size_t swept = 0;
  for (const Sweep& sweep : sweeps) swept += sweep.last - sweep.first + 1;
  if (5 * swept < 4 * points.size()) return {};  // the rates are in no order
  const auto rising = std::ranges::count_if(sweeps, &Sweep::rising);
  if (rising == 0 || rising == std::ssize(sweeps)) return {false, sweeps.size()};
  if (ramp == RateRamp::both) return {true, static_cast<std::size_t>(rising)};
  std::erase_if(sweeps, [ramp](const Sweep& one) { return one.rising != (ramp == RateRamp::up); });
  std::vector<Point> kept;
  for (const Sweep& sweep : sweeps) {
    for (std::size_t i = sweep.first; i <= sweep.last; ++i) kept.push_back(points[i]);
  }
  points = std::move(kept);
  return {true, sweeps.size()};
}

}  // namespace groutflow
