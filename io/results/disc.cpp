#include "io/results/disc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/results/xdmf.hpp"
#include "models/constants.hpp"

namespace groutflow {
namespace {

using xdmf::add_element;

/// The mesh of one disc.
class DiscMesh {
 public:
  /// With many layers, each disc is coarser, so that the file stays small.
  DiscMesh(std::size_t profile_points, std::size_t layers)
      : sectors_(std::clamp<std::size_t>(720 / layers, 16, 72)) {
    // The hole's wall and the front are always among the rings.
    const std::size_t rings = std::min<std::size_t>(profile_points, layers > 10 ? 26 : 130);
    for (std::size_t ring = 0; ring < rings; ++ring)
      rings_.push_back(ring * (profile_points - 1) / (rings - 1));
  }

  [[nodiscard]] std::size_t points() const { return rings_.size() * sectors_; }
  [[nodiscard]] std::size_t cells() const { return points() - sectors_; }

  void add_quadrilaterals(std::size_t layer, std::vector<std::int32_t>& corners) const {
    const std::size_t start = layer * points();
    for (std::size_t first = start; first < start + cells(); first += sectors_) {
      for (std::size_t sector = 0; sector < sectors_; ++sector) {
        const std::size_t here = first + sector;
        const std::size_t next = first + (sector + 1) % sectors_;
        for (const std::size_t corner : {here, here + sectors_, next + sectors_, next})
          corners.push_back(static_cast<std::int32_t>(corner));
      }
    }
  }

  void add_coordinates(const RadialSnapshot& profile, double height,
                       std::vector<float>& xyz) const {
    const std::size_t start = xyz.size();
    xyz.resize(start + 3 * points());
    for (std::size_t sector = 0; sector < sectors_; ++sector) {
      const double angle = 2 * pi * static_cast<double>(sector) / static_cast<double>(sectors_);
      const double x = std::cos(angle);
      const double y = std::sin(angle);
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        const std::size_t at = start + 3 * (ring * sectors_ + sector);
        xyz[at] = static_cast<float>(x * profile.radius[rings_[ring]]);
        xyz[at + 1] = static_cast<float>(y * profile.radius[rings_[ring]]);
        xyz[at + 2] = static_cast<float>(height);
      }
    }
  }

  void add_revolved(const std::vector<double>& values, std::vector<float>& disc) const {
    for (const std::size_t point : rings_)
      disc.insert(disc.end(), sectors_, to_float(values[point]));
  }

 private:
  std::size_t sectors_;
  std::vector<std::size_t> rings_;  ///< the points of a profile that they stand on
};

}  // namespace

std::string write_discs(Hdf5Image& image, const DiscSeries& series,
                        const std::vector<DiscLayer>& layers) {
  const std::vector<RadialSnapshot>& snapshots = layers.front().snapshots;
  const std::string& file_name = series.file_name;
  const std::string cells_path = fmt::format("/{}/cells", series.group);
  const DiscMesh mesh(snapshots.front().radius.size(), layers.size());
  const std::size_t points = layers.size() * mesh.points();
  const std::size_t cells = layers.size() * mesh.cells();
  std::vector<std::int32_t> corners;
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    mesh.add_quadrilaterals(layer, corners);
  image.write({cells_path, "1", "corners of each quadrilateral"}, corners, {cells, 4});

  const auto refer = [&file_name](pugi::xml_node parent, const std::string& path, const char* type,
                                  const std::string& shape) {
    xdmf::refer(parent, file_name + ":" + path, type, shape);
  };
  xdmf::Series index(series.group);
  for (std::size_t snapshot = 0; snapshot < snapshots.size(); ++snapshot) {
    const RadialSnapshot& profile = snapshots[snapshot];
    const std::string group = fmt::format("/{}/{:04}/", series.group, snapshot);
    const pugi::xml_node grid = index.add_snapshot(profile.time);
    refer(add_element(
              grid, "Topology",
              {{"TopologyType", "Quadrilateral"}, {"NumberOfElements", std::to_string(cells)}}),
          cells_path, "Int", fmt::format("{} 4", cells));
    std::vector<float> values;
    for (const DiscLayer& layer : layers)
      mesh.add_coordinates(layer.snapshots[snapshot], layer.height, values);
    image.write({group + "points", "m", ""}, values, {points, 3});
    refer(add_element(grid, "Geometry", {{"GeometryType", "XYZ"}}), group + "points", "Float",
          fmt::format("{} 3", points));
    for (std::size_t i = 0; i < profile.fields.size(); ++i) {
      const RadialSnapshot::Field& field = profile.fields[i];
      values.clear();
      for (const DiscLayer& layer : layers)
        mesh.add_revolved(layer.snapshots[snapshot].fields[i].values, values);
      image.write({group + field.name, field.units, ""}, values, {points});
      refer(add_element(grid, "Attribute",
                        {{"Name", field.name}, {"AttributeType", "Scalar"}, {"Center", "Node"}}),
            group + field.name, "Float", std::to_string(points));
    }
  }
  return index.text();
}

}  // namespace groutflow
