#include "solver/planar/zone_apertures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow::planar {
namespace {

/// Lagrange's cubic through the points -1, 0, 1 and 2.
std::array<double, 4> cubic_weights(double t) {
  return {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2, -(t + 1) * t * (t - 2) / 2,
          (t + 1) * t * (t - 1) / 6};
}

}  // namespace

double SectorApertures::at(double radius) const {
  const auto last = static_cast<double>(values.size() - 1);
  const double place =
      std::clamp(last * std::log(radius / inner) / std::log(outer / inner), 0.0, last);
  const auto before = static_cast<std::size_t>(std::min(place, last - 1));
  return std::lerp(values[before], values[before + 1], place - static_cast<double>(before));
}

double SectorApertures::mean() const {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

bool SectorApertures::blocked() const { return std::ranges::min(values) == 0; }

ZoneApertures::ZoneApertures(const Grid& grid, const Field& aperture, Point hole, double reach,
                             bool smooth, double least)
    : shape_(grid.shape()),
      hole_(hole),
      smooth_(smooth),
      least_(least),
      window_(shape_.window_round(hole.x, hole.y, reach + 2 * shape_.cell)),
      values_(window_.cells()) {
  grid.for_owned_near(hole, reach + 2 * shape_.cell, [&](std::size_t k) {
    const int place = (grid.row(k) - window_.y) * window_.width + grid.column(k) - window_.x;
    values_[static_cast<std::size_t>(place)] = aperture[k];
  });
  grid.ranks().sum(values_);
}

double ZoneApertures::in_cell(int column, int row) const {
  const int place = std::clamp(row - window_.y, 0, window_.height - 1) * window_.width +
                    std::clamp(column - window_.x, 0, window_.width - 1);
  return values_[static_cast<std::size_t>(place)];
}

double ZoneApertures::at(double x, double y) const {
  const double across = (x - shape_.x(0)) / shape_.cell;
  const double up = (y - shape_.y(0)) / shape_.cell;
  if (!smooth_)
    return in_cell(static_cast<int>(std::lround(across)), static_cast<int>(std::lround(up)));
  const auto column = static_cast<int>(std::floor(across));
  const auto row = static_cast<int>(std::floor(up));
  const std::array<double, 4> along_x = cubic_weights(across - column);
  const std::array<double, 4> along_y = cubic_weights(up - row);
  double logarithm = 0;
  for (std::size_t j = 0; j < 4; ++j) {
    for (std::size_t i = 0; i < 4; ++i)
      logarithm +=
          along_x[i] * along_y[j] *
          std::log(in_cell(column - 1 + static_cast<int>(i), row - 1 + static_cast<int>(j)));
  }
  return std::exp(logarithm);
}

double ZoneApertures::on_arc(double radius, double direction, double angle) const {
  const int points = 1 + static_cast<int>(12 * angle);
  double cubes = 0;
  for (int i = 0; i < points; ++i) {
    const double towards = direction + angle * ((i + 0.5) / points - 0.5);
    const double aperture =
        at(hole_.x + radius * std::cos(towards), hole_.y + radius * std::sin(towards));
    if (aperture >= least_ * (1 - 1e-12)) cubes += aperture * aperture * aperture;
  }
  return std::cbrt(cubes / points);
}

SectorApertures ZoneApertures::sector(double hole_radius, Point end, double angle) const {
  SectorApertures way{hole_radius, std::hypot(end.x, end.y)};
  for (std::size_t i = 0; i < way.values.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(way.values.size() - 1);
    way.values[i] = on_arc(hole_radius * std::pow(way.outer / hole_radius, share),
                           std::atan2(end.y, end.x), angle);
  }
  return way;
}

}  // namespace groutflow::planar
