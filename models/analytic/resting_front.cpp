#include "models/analytic/resting_front.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "models/constants.hpp"

namespace groutflow::closed_form {

double dipping_penetration(double drive, double yield_stress, double aperture, double pull,
                           double angle) {
  const double resistance = 2 * yield_stress / aperture - pull * std::cos(angle);
  return resistance > 0 ? drive / resistance : infinity;
}

double ShortestPaths::between_centres(const std::vector<double>& values, Point point) const {
  const double x = (point.x - grid_.x(0)) / grid_.cell;
  const double y = (point.y - grid_.y(0)) / grid_.cell;
  const int column = std::clamp(static_cast<int>(x), 0, grid_.columns - 2);
  const int row = std::clamp(static_cast<int>(y), 0, grid_.rows - 2);
  const auto along = [&](int at) {
    const auto first = values.begin() + std::ptrdiff_t{at} * grid_.columns + column;
    return std::lerp(first[0], first[1], x - column);
  };
  return std::lerp(along(row), along(row + 1), y - row);
}

ShortestPaths::ShortestPaths(const PlaneGrid& grid, const std::vector<double>& apertures)
    : grid_(grid), least_(apertures.size(), infinity) {
  constexpr int reach = 5;
  std::vector<double> cost(apertures.size());
  std::transform(apertures.begin(), apertures.end(), cost.begin(),
                 [](double aperture) { return 1 / aperture; });
  using Arrival = std::tuple<double, int, int>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals;
  const auto least = [&](int column, int row) -> double& {
    return *(least_.begin() + std::ptrdiff_t{row} * grid.columns + column);
  };
  const auto move_on = [&](Point from, double spent, int column, int row) {
    for (int i = std::max(column - reach, 0); i <= std::min(column + reach, grid.columns - 1);
         ++i) {
      for (int j = std::max(row - reach, 0); j <= std::min(row + reach, grid.rows - 1); ++j) {
        if (least(i, j) <= spent) continue;
        const Point way{grid.x(i) - from.x, grid.y(j) - from.y};
        double sum = 0;
        for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9})
          sum += between_centres(cost, {from.x + share * way.x, from.y + share * way.y});
        const double total = spent + sum / 5 * std::hypot(way.x, way.y);
        if (total < least(i, j)) arrivals.emplace(least(i, j) = total, i, j);
      }
    }
  };
  move_on({0, 0}, 0, grid.columns / 2, grid.rows / 2);
  while (!arrivals.empty()) {
    const auto [spent, column, row] = arrivals.top();
    arrivals.pop();
    if (spent == least(column, row)) move_on({grid.x(column), grid.y(row)}, spent, column, row);
  }
}

}  // namespace groutflow::closed_form
