#include "io/results/plane_data.hpp"

#include <fmt/format.h>

#include <array>

#include "io/results/xdmf.hpp"

namespace groutflow {
namespace {

using xdmf::add_element;

struct HoleColumn {
  const char* path;
  const char* units;
  double HoleReading::*value;
};

constexpr std::array<HoleColumn, 5> hole_columns{{{"/holes/radius", "m", &HoleReading::radius},
                                                  {"/holes/aperture", "m", &HoleReading::aperture},
                                                  {"/holes/pressure", "Pa", &HoleReading::pressure},
                                                  {"/holes/rate", "m3/s", &HoleReading::rate},
                                                  {"/holes/volume", "m3", &HoleReading::volume}}};

/// Describes the plane as one layer of thin 3D cells, because ParaView's two XDMF readers orient a
/// 2D grid differently. XDMF lists dimensions and coordinates in the order z, y, x.
void add_snapshot(xdmf::Series& series, const PlaneGrid& grid, const StoredSnapshot& snapshot,
                  const std::string& group) {
  const pugi::xml_node node = series.add_snapshot(snapshot.time);
  add_element(node, "Topology",
              {{"TopologyType", "3DCoRectMesh"},
               {"Dimensions", fmt::format("2 {} {}", grid.rows + 1, grid.columns + 1)}});
  const pugi::xml_node geometry =
      add_element(node, "Geometry", {{"GeometryType", "ORIGIN_DXDYDZ"}});
  const double depth = grid.cell / 100;
  for (const std::string& three :
       {fmt::format("{} {} {}", -depth / 2, grid.y(0) - grid.cell / 2, grid.x(0) - grid.cell / 2),
        fmt::format("{} {} {}", depth, grid.cell, grid.cell)}) {
    add_element(
        geometry, "DataItem",
        {{"Format", "XML"}, {"NumberType", "Float"}, {"Precision", "8"}, {"Dimensions", "3"}})
        .text() = three.c_str();
  }
  for (const std::string& name : snapshot.fields) {
    xdmf::refer(add_element(node, "Attribute",
                            {{"Name", name}, {"AttributeType", "Scalar"}, {"Center", "Cell"}}),
                group + name, "Float", fmt::format("1 {} {}", grid.rows, grid.columns));
  }
}

void write_end(Hdf5Image& image, const PlaneResult& result) {
  image.set("area", result.area);
  if (result.edge_time) image.set("edge_time", *result.edge_time);
  if (result.remaining_flow) image.set("remaining_flow", *result.remaining_flow);
  const Extent& extent = result.extent;
  image.write({"/plane/extent", "m", "least and greatest x, then y, of the grout at the end"},
              std::vector{extent.x_min, extent.x_max, extent.y_min, extent.y_max}, {4});
  std::vector<double> points;
  for (const Point& point : result.front) points.insert(points.end(), {point.x, point.y});
  image.write({"/plane/front", "m", "x and y of points on the last front"}, points,
              {result.front.size(), 2});
  std::vector<double> times;
  std::vector<std::string> reasons;
  for (const PlaneResult::Hole& hole : result.holes) {
    times.insert(times.end(), {hole.start, hole.end});
    reasons.emplace_back(name(hole.reason));
  }
  image.write({"/holes/times", "s", "start and end of each hole's pumping"}, times,
              {reasons.size(), 2});
  image.write(
      {"/holes/stop_reason", "text", "why each hole ended; running for one that outlasted the run"},
      reasons);
}

}  // namespace

void write_plane(Hdf5Image& image, const Plane& plane, const RunResult& result) {
  std::vector<std::string> names;
  std::vector<double> places;
  for (const Hole& hole : plane.holes) {
    names.push_back(hole.name);
    places.insert(places.end(), {hole.x, hole.y});
  }
  image.write({"/holes/name", "text", "name of each hole"}, names);
  image.write({"/holes/position", "m", "x and y of each hole"}, places, {names.size(), 2});
  for (const HoleColumn& column : hole_columns) {
    std::vector<double> values;
    for (const Sample& sample : result.history) {
      for (const HoleReading& hole : sample.holes) values.push_back(hole.*column.value);
    }
    image.write({column.path, column.units, "as in /history, by time step and hole"}, values,
                {result.history.size(), names.size()});
  }
  std::vector<double> centres;
  centres.reserve(static_cast<std::size_t>(plane.grid.columns));
  for (int column = 0; column < plane.grid.columns; ++column)
    centres.push_back(plane.grid.x(column));
  image.write({"/plane/x", "m", "centre of each column of cells"}, centres, {centres.size()});
  centres.clear();
  for (int row = 0; row < plane.grid.rows; ++row) centres.push_back(plane.grid.y(row));
  image.write({"/plane/y", "m", "centre of each row of cells"}, centres, {centres.size()});
  if (result.plane) write_end(image, *result.plane);
}

void read_plane_result(const Hdf5Reader& reader, RunResult& result) {
  const std::vector<std::string> reasons = reader.texts("/holes/stop_reason");
  const std::vector<double> extent = reader.numbers("/plane/extent", 4);
  const std::vector<double> times = reader.numbers("/holes/times", 2 * reasons.size());
  if (extent.empty() || times.empty() || result.history.empty()) return;
  for (Sample& sample : result.history) sample.holes.resize(reasons.size());
  for (const HoleColumn& column : hole_columns) {
    const std::vector<double> values =
        reader.numbers(column.path, result.history.size() * reasons.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      result.history[i / reasons.size()].holes[i % reasons.size()].*column.value = values[i];
  }
  PlaneResult& plane = result.plane.emplace();
  plane.area = reader.number_attribute("area").value_or(0);
  plane.edge_time = reader.number_attribute("edge_time");
  plane.remaining_flow = reader.number_attribute("remaining_flow");
  plane.extent = {extent[0], extent[1], extent[2], extent[3]};
  const std::vector<double> points = reader.numbers("/plane/front");
  for (std::size_t i = 0; i + 1 < points.size(); i += 2)
    plane.front.push_back({points[i], points[i + 1]});
  for (std::size_t i = 0; i < reasons.size(); ++i)
    plane.holes.push_back({times[2 * i], times[2 * i + 1], stop_reason_named(reasons[i])});
}

std::string merge_snapshots(Hdf5Image& image, const std::string& file_name, const PlaneGrid& grid,
                            const std::vector<StoredSnapshot>& snapshots) {
  xdmf::Series series("plane");
  std::vector<double> times;
  for (const StoredSnapshot& snapshot : snapshots) {
    const Hdf5Reader file(snapshot.path);
    const std::string group = fmt::format("/plane/{:04}/", times.size());
    for (const std::string& name : snapshot.fields)
      image.copy({group + name, file.text_attribute("units", name), ""}, file.handle(), name);
    add_snapshot(series, grid, snapshot, fmt::format("{}:{}", file_name, group));
    times.push_back(snapshot.time);
  }
  image.write({"/plane/time", "s", "time of each snapshot"}, times, {times.size()});
  return series.text();
}

std::string index_snapshots(const PlaneGrid& grid, const std::vector<StoredSnapshot>& snapshots) {
  xdmf::Series series("plane");
  for (const StoredSnapshot& snapshot : snapshots)
    add_snapshot(
        series, grid, snapshot,
        (snapshot.path.parent_path().filename() / snapshot.path.filename()).string() + ":/");
  return series.text();
}

}  // namespace groutflow
