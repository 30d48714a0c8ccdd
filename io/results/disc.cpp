#include "io/results/disc.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/results/xdmf.hpp"
#include "models/constants.hpp"

namespace groutflow {
namespace {

using xdmf::add_element;

constexpr std::size_t sectors = 72;
constexpr std::size_t most_rings = 130;

/// Chooses the points of a radial profile that become rings of the disc's mesh. The hole's wall and
/// the front are always among them.
std::vector<std::size_t> ring_points(std::size_t points) {
  const std::size_t rings = std::min(points, most_rings);
  std::vector<std::size_t> chosen;
  for (std::size_t ring = 0; ring < rings; ++ring)
    chosen.push_back(ring * (points - 1) / (rings - 1));
  return chosen;
}

std::vector<std::int32_t> quadrilaterals(std::size_t rings) {
  std::vector<std::int32_t> corners;
  for (std::size_t first = 0; first + sectors < rings * sectors; first += sectors) {
    for (std::size_t sector = 0; sector < sectors; ++sector) {
      const std::size_t here = first + sector;
      const std::size_t next = first + (sector + 1) % sectors;
      for (const std::size_t corner : {here, here + sectors, next + sectors, next}) {
        corners.push_back(static_cast<std::int32_t>(corner));
      }
    }
  }
  return corners;
}

std::vector<float> coordinates(const RadialSnapshot& profile, double height,
                               const std::vector<std::size_t>& rings) {
  std::vector<float> xyz(3 * rings.size() * sectors);
  for (std::size_t sector = 0; sector < sectors; ++sector) {
    const double angle = 2 * pi * static_cast<double>(sector) / sectors;
    const double x = std::cos(angle);
    const double y = std::sin(angle);
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
      const std::size_t at = 3 * (ring * sectors + sector);
      xyz[at] = static_cast<float>(x * profile.radius[rings[ring]]);
      xyz[at + 1] = static_cast<float>(y * profile.radius[rings[ring]]);
      xyz[at + 2] = static_cast<float>(height);
    }
  }
  return xyz;
}

std::vector<float> revolved(const std::vector<double>& values,
                            const std::vector<std::size_t>& rings) {
  std::vector<float> disc;
  disc.reserve(rings.size() * sectors);
  for (const std::size_t point : rings) {
    disc.insert(disc.end(), sectors, to_float(values[point]));
  }
  return disc;
}

}  // namespace

std::string write_discs(Hdf5Image& image, const DiscSeries& series,
                        const std::vector<RadialSnapshot>& snapshots) {
  const std::string& file_name = series.file_name;
  const std::string cells_path = fmt::format("/{}/cells", series.group);
  const std::vector<std::size_t> rings = ring_points(snapshots.front().radius.size());
  const std::size_t points = rings.size() * sectors;
  const std::size_t cells = points - sectors;
  image.write({cells_path, "1", "corners of each quadrilateral"}, quadrilaterals(rings.size()),
              {cells, 4});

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
    image.write({group + "points", "m", ""}, coordinates(profile, series.height, rings),
                {points, 3});
    refer(add_element(grid, "Geometry", {{"GeometryType", "XYZ"}}), group + "points", "Float",
          fmt::format("{} 3", points));
    for (const RadialSnapshot::Field& field : profile.fields) {
      image.write({group + field.name, field.units, ""}, revolved(field.values, rings), {points});
      refer(add_element(grid, "Attribute",
                        {{"Name", field.name}, {"AttributeType", "Scalar"}, {"Center", "Node"}}),
            group + field.name, "Float", std::to_string(points));
    }
  }
  return index.text();
}

}  // namespace groutflow
