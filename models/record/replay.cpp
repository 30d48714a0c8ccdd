#include "models/record/replay.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace groutflow {
namespace {

/// The rows between two that are kept, and the one that a line between those two misses most.
struct Stretch {
  double departure = 0;
  std::size_t first = 0;
  std::size_t worst = 0;
  std::size_t last = 0;

  bool operator<(const Stretch& other) const { return departure < other.departure; }
};

double share_of(std::span<const double> time, std::size_t first, std::size_t row,
                std::size_t last) {
  return time[last] > time[first] ? (time[row] - time[first]) / (time[last] - time[first]) : 0;
}

std::vector<std::size_t> kept_rows(std::span<const double> time, std::span<const double> values,
                                   std::size_t most) {
  std::priority_queue<Stretch> stretches;
  const auto examine = [&](std::size_t first, std::size_t last) {
    Stretch stretch{0, first, first, last};
    for (std::size_t row = first + 1; row < last; ++row) {
      const double line =
          values[first] + share_of(time, first, row, last) * (values[last] - values[first]);
      const double departure = std::abs(values[row] - line);
      if (departure > stretch.departure) stretch = {departure, first, row, last};
    }
    if (stretch.departure > 0) stretches.push(stretch);
  };
  std::vector<std::size_t> rows{0};
  const std::size_t even = most / 2;
  for (std::size_t i = 1; i <= even; ++i) {
    rows.push_back(i * (time.size() - 1) / even);
    examine(rows[i - 1], rows[i]);
  }
  while (rows.size() < most && !stretches.empty()) {
    const Stretch stretch = stretches.top();
    stretches.pop();
    rows.push_back(stretch.worst);
    examine(stretch.first, stretch.worst);
    examine(stretch.worst, stretch.last);
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

}  // namespace

// Each point is the mean of the rows round it, weighed by its hat function. That keeps the integral
// and the sign, and leaves a row as it is if both its neighbours are kept.
std::vector<Point> condensed(std::span<const double> time, std::span<const double> values,
                             std::size_t most) {
  std::vector<Point> points;
  if (time.size() <= most) {
    for (std::size_t row = 0; row < time.size(); ++row) points.push_back({time[row], values[row]});
    return points;
  }
  const std::vector<std::size_t> rows = kept_rows(time, values, most);
  std::vector<double> sums(rows.size());
  std::vector<double> weights(rows.size());
  for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
    for (std::size_t row = rows[k]; row < rows[k + 1]; ++row) {
      for (const std::size_t end : {row, row + 1}) {
        const double span = time[row + 1] - time[row];
        const double share = share_of(time, rows[k], end, rows[k + 1]);
        for (const auto& [at, weight] : {std::pair{k, 1 - share}, std::pair{k + 1, share}}) {
          sums[at] += span * weight * (values[end] - values[rows[at]]);
          weights[at] += span * weight;
        }
      }
    }
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    points.push_back(
        {time[rows[k]], values[rows[k]] + (weights[k] > 0 ? sums[k] / weights[k] : 0)});
  }
  return points;
}

std::vector<PumpStage> stages_through(std::span<const Point> points, Ramp PumpStage::*ceiling) {
  std::vector<PumpStage> stages;
  Point before{0, points.front().y};
  for (const Point& point : points) {
    if (point.x > before.x) {
      PumpStage& stage = stages.emplace_back();
      stage.duration = point.x - before.x;
      stage.*ceiling = {std::max(before.y, 0.0), std::max(point.y, 0.0)};
    }
    before = point;
  }
  return stages;
}

std::vector<std::size_t> gaps_in(std::span<const double> time) {
  std::vector<std::size_t> rows;
  const auto spacing = [time](std::size_t from, std::size_t to) {
    return to > from ? (time[to] - time[from]) / static_cast<double>(to - from) : 0;
  };
  for (std::size_t row = 0; row + 1 < time.size(); ++row) {
    const double usual = std::max(spacing(row - std::min<std::size_t>(row, 3), row),
                                  spacing(row + 1, std::min(row + 4, time.size() - 1)));
    if (usual > 0 && time[row + 1] - time[row] > 10 * usual) rows.push_back(row);
  }
  return rows;
}

}  // namespace groutflow
