#include "io/map/resampling.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/roots.hpp"

namespace groutflow {
namespace {

/// The first and the last of a map's `count` cells along one axis that a cell takes its value from.
std::pair<int, int> sources(double centre, double width, double map_cell, int count) {
  const double place = centre / map_cell + 0.5 * count;
  const double half = width > map_cell * (1 + 1e-9) ? width / map_cell / 2 : 0;
  const auto clamped = [count](double index) {
    return std::clamp(static_cast<int>(index), 0, count - 1);
  };
  if (half == 0) return {clamped(std::floor(place)), clamped(std::floor(place))};
  // A centre that lies on the edge between two cells belongs to one of them, however it is rounded.
  const auto first_past = [](double edge) { return std::ceil(edge - 0.5 - 1e-6); };
  return {clamped(first_past(place - half)), clamped(first_past(place + half) - 1)};
}

}  // namespace

double effective_aperture(std::span<const double> apertures) {
  const auto [least, greatest] = std::ranges::minmax(apertures);
  if (least == greatest) return least;
  const auto excess = [apertures](double effective) {
    double sum = 0;
    for (const double aperture : apertures) {
      const double ratio = aperture / effective;
      sum += 1 - 2 / (1 + ratio * ratio * ratio);
    }
    return sum;
  };
  const double low = std::max(least, 1e-6 * greatest);
  const double at_low = excess(low);
  if (at_low <= 0) return least;
  return root_between(excess, {low, at_low}, {greatest, excess(greatest)});
}

std::vector<double> resampled(const MapSource& map, const PlaneGrid& whole, const PlaneGrid& grid,
                              const Window& window) {
  const auto columns = [&](int i) {
    return sources(grid.x(i), grid.cell, whole.cell, whole.columns);
  };
  const auto rows = [&](int j) { return sources(grid.y(j), grid.cell, whole.cell, whole.rows); };
  Window part{columns(window.x).first, rows(window.y).first};
  part.width = columns(window.x + window.width - 1).second + 1 - part.x;
  part.height = rows(window.y + window.height - 1).second + 1 - part.y;
  const std::vector<double> values = read_map(map, part);
  std::vector<double> apertures;
  apertures.reserve(window.cells());
  std::vector<double> block;
  for (int j = window.y; j < window.y + window.height; ++j) {
    for (int i = window.x; i < window.x + window.width; ++i) {
      const auto [left, right] = columns(i);
      block.clear();
      for (int row = rows(j).first; row <= rows(j).second; ++row) {
        const auto start =
            values.begin() + (std::ptrdiff_t{row - part.y} * part.width + left - part.x);
        block.insert(block.end(), start, start + (right + 1 - left));
      }
      apertures.push_back(effective_aperture(block));
    }
  }
  return apertures;
}

}  // namespace groutflow
