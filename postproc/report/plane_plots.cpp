#include "postproc/report/plane_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "postproc/moment.hpp"

namespace groutflow {
namespace {

/// More than a report's picture can show.
constexpr int most_cells = 240;

/// A plot to scale, with the holes, that shows this much of the plane. Its height is its width
/// over `aspect`.
Plot view_of(const Plane& plane, const Extent& extent, double aspect) {
  Curve holes{"", Curve::Style::dots, Ink::red};
  for (const Hole& hole : plane.holes) {
    holes.x.push_back(hole.x);
    holes.y.push_back(hole.y);
  }
  const double half =
      0.54 * std::max((extent.x_max - extent.x_min) / aspect, extent.y_max - extent.y_min);
  const double x = (extent.x_min + extent.x_max) / 2;
  const double y = (extent.y_min + extent.y_max) / 2;
  Plot plot{"",
            "",
            "",
            {plane.dip > 0 ? "x, down the dip (m)" : "x (m)", x - aspect * half, x + aspect * half},
            {"y (m)", y - half, y + half},
            {std::move(holes)}};
  plot.to_scale = true;
  return plot;
}

Plot outline(const Plane& plane, const PlaneResult& result) {
  Curve front{"", Curve::Style::dots, Ink::blue};
  for (const Point& point : result.front) {
    front.x.push_back(point.x);
    front.y.push_back(point.y);
  }
  Plot plot = view_of(plane, result.extent, 1.5);
  plot.name = "front";
  plot.title = "The front in the plane";
  plot.caption = "At the end of the run. The holes are red.";
  plot.curves.insert(plot.curves.begin(), std::move(front));
  return plot;
}

/// The part of the snapshots that a plot shows. Blocks of cells are averaged if there are many.
class Snapshots {
 public:
  /// A stored case does not know the size of its map, so the grid is taken from the result.
  Snapshots(const Hdf5Reader& reader, const Plot& view)
      : reader_(reader), xs_(reader.numbers("/plane/x")), ys_(reader.numbers("/plane/y")) {
    if (xs_.size() < 2 || ys_.size() < 2) return;
    const auto within = [](const std::vector<double>& centres, const Axis& axis) {
      const auto first = std::ranges::lower_bound(centres, axis.low) - centres.begin();
      const auto end = std::ranges::upper_bound(centres, axis.high) - centres.begin();
      const int from = std::max(static_cast<int>(first) - 1, 0);
      return std::pair(from, static_cast<int>(std::min(end + 1, std::ssize(centres))) - from);
    };
    std::tie(window_.x, window_.width) = within(xs_, view.x);
    std::tie(window_.y, window_.height) = within(ys_, view.y);
    block_ = 1 + std::max(window_.width, window_.height) / most_cells;
  }

  [[nodiscard]] bool empty() const { return std::min(window_.width, window_.height) < 2 * block_; }

  [[nodiscard]] Raster field(std::size_t snapshot, const char* name, double factor) const {
    const double cell = xs_[1] - xs_[0];
    const auto block = static_cast<std::size_t>(block_);
    const auto width = static_cast<std::size_t>(window_.width);
    Raster raster{xs_[static_cast<std::size_t>(window_.x)] + cell * (block_ - 1) / 2,
                  ys_[static_cast<std::size_t>(window_.y)] + cell * (block_ - 1) / 2, cell * block_,
                  width / block};
    const std::string path = fmt::format("/plane/{:04}/{}", snapshot, name);
    for (int row = 0; row + block_ <= window_.height; row += block_) {
      const std::vector<double> strip =
          reader_.block(path, {window_.x, window_.y + row, window_.width, block_});
      const std::size_t first = raster.values.size();
      raster.values.resize(first + raster.columns);
      for (std::size_t i = 0; i < strip.size(); ++i) {
        if (const std::size_t column = i % width / block; column < raster.columns)
          raster.values[first + column] += factor * strip[i] / (block_ * block_);
      }
    }
    return raster;
  }

 private:
  const Hdf5Reader& reader_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  Window window_;
  int block_ = 1;
};

/// The last snapshot, and those whose spreads are nearest to a quarter, a half and three quarters
/// of the greatest.
std::vector<std::size_t> spaced_by_spread(const std::vector<double>& times,
                                          const std::vector<Sample>& history) {
  std::vector<double> radii;
  radii.reserve(times.size());
  for (const double time : times)
    radii.push_back(std::lower_bound(history.begin(), history.end() - 1, time * (1 - 1e-9),
                                     [](const Sample& one, double at) { return one.time < at; })
                        ->radius);
  std::vector<std::size_t> chosen{times.size() - 1};
  for (const double share : {0.25, 0.5, 0.75}) {
    const double wanted = share * std::ranges::max(radii);
    const auto nearest = std::ranges::min_element(
        radii, {}, [wanted](double one) { return std::abs(one - wanted); });
    chosen.push_back(static_cast<std::size_t>(nearest - radii.begin()));
  }
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

/// The colours leave out the lowest and the highest 0.5 %, such as the suction at a crack's
/// tip.
ColourMap coloured(Raster raster, const char* label) {
  std::vector<double> values = raster.values;
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  Axis scale{label};
  const std::size_t tail = values.size() / 200;
  if (!values.empty() &&
      values[values.size() - 1 - tail] > values[tail] + 1e-4 * std::abs(values[tail]))
    scale = {label, values[tail], values[values.size() - 1 - tail]};
  return {std::move(raster), std::move(scale)};
}

/// The grout, the holes, and any opening round them.
Extent worth_mapping(const Plane& plane, const RunResult& run, Extent extent) {
  const double ahead = std::max(run.history.back().jacked_radius - run.history.back().radius, 0.0);
  for (const Hole& hole : plane.holes)
    extent = {std::min(extent.x_min, hole.x), std::max(extent.x_max, hole.x),
              std::min(extent.y_min, hole.y), std::max(extent.y_max, hole.y)};
  return {extent.x_min - ahead, extent.x_max + ahead, extent.y_min - ahead, extent.y_max + ahead};
}

}  // namespace

std::vector<Plot> plane_plots(const Hdf5Reader& reader, const StoredRun& run) {
  const Case& c = run.file.definition;
  if (!c.plane || !run.result.plane) return {};
  const Plot front = outline(*c.plane, *run.result.plane);
  Plot aperture =
      view_of(*c.plane, worth_mapping(*c.plane, run.result, run.result.plane->extent), 1.3);
  const std::vector<double> times = reader.numbers("/plane/time");
  const Snapshots snapshots(reader, aperture);
  if (times.empty() || snapshots.empty() || run.result.history.back().volume == 0) return {front};

  constexpr std::array inks{Ink::green, Ink::purple, Ink::orange, Ink::grey};
  const std::vector<std::size_t> chosen = spaced_by_spread(times, run.result.history);
  for (std::size_t i = 0; i < chosen.size(); ++i)
    aperture.contours.push_back({moment(c, times[chosen[i]]),
                                 inks.at(inks.size() - chosen.size() + i),
                                 snapshots.field(chosen[i], "fill", 1), 0.5});
  aperture.caption = fmt::format("At {}. The lines are the front, and the holes are red.",
                                 moment(c, times.back()));
  Plot pressure = aperture;
  aperture.name = "aperture-map";
  aperture.title = "Aperture in the plane";
  aperture.map = coloured(snapshots.field(chosen.back(), "aperture", 1e3), "Aperture (mm)");

  Raster in_grout = snapshots.field(chosen.back(), "pressure", 1e-6);
  const std::vector<double>& fill = pressure.contours.back().raster.values;
  for (std::size_t i = 0; i < fill.size(); ++i) {
    if (fill[i] < 0.5) in_grout.values[i] = std::nan("");
  }
  pressure.name = "pressure-map";
  pressure.title = "Pressure in the plane";
  pressure.map = coloured(std::move(in_grout), "Pressure (MPa)");
  return {front, aperture, pressure};
}

}  // namespace groutflow
