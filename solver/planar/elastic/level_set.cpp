#include "solver/planar/elastic/level_set.hpp"

#include <algorithm>
#include <cmath>

#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The distance at a point whose nearest neighbours along the two axes have these.
double godunov(double a, double b, double cell) {
  if (std::abs(a - b) >= cell) return std::min(a, b) + cell;
  return (a + b + std::sqrt(2 * cell * cell - (a - b) * (a - b))) / 2;
}

}  // namespace

double far_from_front(const Domain& domain) {
  return tuning::level_set_band * domain.plane.grid.cell;
}

// Sobel's differences, whose error hardly depends on the direction.
Point outward_normal(const Domain& domain, const Field& distance, std::size_t k) {
  Point fall;
  for (std::size_t place = 0; place < 9; ++place) {
    const std::size_t other = domain.grid.around(k, place);
    if (!domain.admits(other)) continue;
    const Point way = Grid::way_to(place);
    const double weight = (way.x * way.y == 0 ? 2 : 1) * (distance[k] - distance[other]);
    fall = {fall.x + weight * way.x, fall.y + weight * way.y};
  }
  const double length = std::hypot(fall.x, fall.y);
  return length > 0 ? Point{fall.x / length, fall.y / length} : Point{1, 0};
}

// A side with no extent would make mean_power() zero over zero. This least one errs by its square.
CutCell::CutCell(double width, Point normal)
    : along_(width * std::max(std::abs(normal.x), std::abs(normal.y))),
      across_(width * std::max(std::min(std::abs(normal.x), std::abs(normal.y)), 0.01)) {}

// Integrating twice leaves a sum over the four corners.
Dual<1> CutCell::mean_power(double distance, double power) const {
  Dual<1> sum;
  for (const double first : {-1.0, 1.0}) {
    for (const double second : {-1.0, 1.0}) {
      const double depth = distance + (first * along_ + second * across_) / 2;
      if (depth <= 0) continue;
      const double once = first * second * std::pow(depth, power + 1);
      sum.value += once * depth / (power + 2);
      sum.slope[0] += once;
    }
  }
  return sum / ((power + 1) * along_ * across_);
}

// Jacobi's iteration does not depend on how the ranks share the cells.
void reinitialise(const Domain& domain, const std::vector<bool>& known, Field& distance) {
  const Grid& grid = domain.grid;
  const double far = far_from_front(domain);
  std::vector<std::size_t> band;
  grid.update_ghosts(distance);
  grid.for_owned([&](std::size_t k) {
    const auto differs = [&](std::size_t other) { return distance[other] != distance[k]; };
    if (!known[k] && std::ranges::any_of(grid.neighbours(k), differs)) band.push_back(k);
  });
  for (const std::size_t k : band) distance[k] = std::copysign(far, distance[k]);
  std::vector<double> next(band.size());
  for (int sweep = 0; sweep < 1.5 * tuning::level_set_band; ++sweep) {
    grid.update_ghosts(distance);
    std::ranges::transform(band, next.begin(), [&](std::size_t k) {
      const double side = std::copysign(1.0, distance[k]);
      std::array<double, 4> nearby{};
      std::ranges::transform(grid.neighbours(k), nearby.begin(), [&](std::size_t other) {
        return domain.admits(other) ? side * distance[other] : far;
      });
      const double found = godunov(std::min(nearby[0], nearby[1]), std::min(nearby[2], nearby[3]),
                                   grid.shape().cell);
      return side * std::clamp(found, 1e-9 * far, far);
    });
    for (std::size_t i = 0; i < band.size(); ++i) distance[band[i]] = next[i];
  }
  grid.update_ghosts(distance);
}

std::vector<Point> front_crossings(const Domain& domain, const Field& distance) {
  const Grid& grid = domain.grid;
  std::vector<Point> points;
  grid.for_owned([&](std::size_t k) {
    for (std::size_t side = 0; side < 4 && distance[k] > 0; ++side) {
      const std::size_t other = grid.neighbours(k)[side];
      const bool inside = domain.admits(other);
      if (inside && distance[other] > 0) continue;
      const double way =
          grid.shape().cell * (inside ? distance[k] / (distance[k] - distance[other]) : 0.5);
      points.push_back({grid.x(k) + way * Grid::directions[side][0],
                        grid.y(k) + way * Grid::directions[side][1]});
    }
  });
  return points;
}

}  // namespace groutflow::planar
