#include "tests/support/plane_snapshots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "solver/solve.hpp"

namespace groutflow::test {
namespace {

Point centre_of(const PlaneGrid& grid, std::size_t k) {
  return {grid.x(static_cast<int>(k) % grid.columns), grid.y(static_cast<int>(k) / grid.columns)};
}

}  // namespace

double PlaneSnapshot::volume() const {
  const std::vector<double>& fill = fields.at("fill");
  return grid.cell * grid.cell *
         std::inner_product(fill.begin(), fill.end(), fields.at("aperture").begin(), 0.0);
}

Point PlaneSnapshot::centroid() const {
  const std::vector<double>& fill = fields.at("fill");
  const std::vector<double>& aperture = fields.at("aperture");
  const double per_volume = grid.cell * grid.cell / volume();
  Point mean;
  for (std::size_t k = 0; k < fill.size(); ++k) {
    mean.x += per_volume * fill[k] * aperture[k] * centre_of(grid, k).x;
    mean.y += per_volume * fill[k] * aperture[k] * centre_of(grid, k).y;
  }
  return mean;
}

int PlaneSnapshot::bodies(double least_fill) const {
  std::vector<double> fill = fields.at("fill");
  const auto width = static_cast<std::size_t>(grid.columns);
  int count = 0;
  for (std::size_t first = 0; first < fill.size(); ++first) {
    if (fill[first] <= least_fill) continue;
    ++count;
    for (std::vector<std::size_t> open{first}; !open.empty();) {
      const std::size_t k = open.back();
      open.pop_back();
      if (k >= fill.size() || fill[k] <= least_fill) continue;
      fill[k] = 0;
      open.insert(open.end(), {k - width, k + width, k % width > 0 ? k - 1 : k,
                               (k + 1) % width > 0 ? k + 1 : k});
    }
  }
  return count;
}

Extent PlaneSnapshot::extent(double least_fill) const {
  const std::vector<double>& fill = fields.at("fill");
  Extent box{infinity, -infinity, infinity, -infinity};
  for (std::size_t k = 0; k < fill.size(); ++k) {
    if (fill[k] <= least_fill) continue;
    const Point at = centre_of(grid, k);
    box = {std::min(box.x_min, at.x), std::max(box.x_max, at.x), std::min(box.y_min, at.y),
           std::max(box.y_max, at.y)};
  }
  return box;
}

SnapshotRun solved_with_snapshots(const Case& c) {
  SnapshotRun run;
  PlaneObserver observer;
  observer.snapshot = [&](std::size_t, double time, const PlaneFields& all) {
    run.snapshots.push_back({time, c.plane.value().grid, {}});
    const PlaneGrid& grid = run.snapshots.back().grid;
    for (const PlaneFields::Field& field : all.fields) {
      std::vector<double>& whole = run.snapshots.back().fields[field.name];
      whole.assign(grid.whole().cells(), std::nan(""));
      const auto place = [&](const Window& window, const std::vector<double>& values) {
        for (std::ptrdiff_t row = 0; row < window.height; ++row)
          std::copy_n(values.begin() + row * window.width, window.width,
                      whole.begin() + (window.y + row) * grid.columns + window.x);
      };
      place(all.window, field.values);
      for (const Window& dry : all.dry) place(dry, field.dry_values(dry));
    }
  };
  run.result = solve(c, Ranks::alone(), {}, observer);
  if (!completed(run.result.stop_reason))
    throw std::runtime_error("the run failed " + run.result.remark);
  return run;
}

}  // namespace groutflow::test
