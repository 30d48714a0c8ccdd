#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/layers.hpp"
#include "io/case/sections.hpp"
#include "io/map/resampling.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"

namespace groutflow::case_file {
namespace {

constexpr std::size_t most_holes = 200;
constexpr Range length_range{"1e-6 m", "100 km"};

constexpr Key size{.name = "size",
                   .kind = &kinds::length,
                   .range = length_range,
                   .description =
                       "Size of the plane: [along x, along y], or one length for both. The origin "
                       "is at its centre. An aperture map sets its own size.",
                   .form = Form::value_or_pair};
constexpr Key cell{
    .name = "cell",
    .kind = &kinds::length,
    .range = length_range,
    .description = "Width of a cell. With an aperture map, the default is the map's cell."};
constexpr Key dip{
    .name = "dip",
    .kind = &kinds::angle,
    .range = {"0 deg", "90 deg"},
    .fallback = "0 deg",
    .description = "Dip of the plane, with x pointing down the dip. It needs grout.density."};
constexpr Key water_gradient{.name = "water_gradient",
                             .kind = &kinds::bed_coefficient,
                             .range = {"-100 MPa/m", "100 MPa/m"},
                             .description =
                                 "Gradient of the groundwater's pressure [along x, along y], in "
                                 "addition to the hydrostatic gradient.",
                             .form = Form::pair};

constexpr Key file{
    .name = "file",
    .description =
        "An [aperture map](../guides/aperture-maps.md). The path is relative to the case file.",
    .form = Form::file};
constexpr Key dataset{.name = "dataset",
                      .description = "The dataset to read, in an HDF5 file that has several."};
constexpr Key unit{
    .name = "unit",
    .kind = &kinds::length,
    .range = {"1e-12 m", "1 m"},
    .description = "The aperture that a value of 1 stands for, such as 1 mm or 26 um."};
constexpr Key map_cell{.name = "cell",
                       .kind = &kinds::length,
                       .range = length_range,
                       .description = "Width of the map's cells, unless the file states it."};
constexpr Key sheet{.name = "sheet",
                    .description = "The sheet to read, in a workbook that has several."};
constexpr std::array map_keys{&file, &dataset, &sheet, &unit, &map_cell};
constexpr Key map{
    .name = "map",
    .description = "Measured apertures, in place of fracture.aperture. Zero or NaN is a contact.",
    .keys = map_keys};

constexpr Key sigma{.name = "sigma",
                    .kind = &kinds::number,
                    .range = {"0", "3"},
                    .description = "Standard deviation of the aperture's natural logarithm."};
constexpr Key correlation{.name = "correlation_length",
                          .kind = &kinds::length,
                          .range = length_range,
                          .description = "Distance at which the correlation has fallen to 1/e."};
constexpr Key seed{.name = "seed",
                   .kind = &kinds::number,
                   .range = {"0", "2e9"},
                   .fallback = "1",
                   .description =
                       "Seed of the random field. One seed gives the same joint on any grid and "
                       "any number of ranks."};
constexpr std::array roughness_keys{&sigma, &correlation, &seed};
constexpr Key roughness{.name = "roughness",
                        .description = "A log-normal aperture, whose median is fracture.aperture.",
                        .keys = roughness_keys};

constexpr Key name{.name = "name", .description = "The hole's name. The default is its number."};
constexpr Key position{.name = "position",
                       .kind = &kinds::length,
                       .range = {"-100 km", "100 km"},
                       .description = "Position of the hole: [x, y].",
                       .form = Form::pair};
constexpr Key delay{.name = "delay",
                    .kind = &kinds::time,
                    .range = {"0 s", duration_range.high},
                    .description =
                        "Time before the hole is pumped. It counts from the start of the run, or "
                        "with order: in_turn from the end of the previous hole."};
constexpr Key own_injection{
    .name = "injection",
    .description =
        "The hole's own pump, with the keys of `injection`. It replaces that whole section.",
    .same_as = &injection_key};
constexpr Key own_stop{
    .name = "stop",
    .description =
        "The hole's own stops, with the keys `time` (from its start), `pressure`, "
        "`volume`, `gin`, `rate` and `rate_duration`. They replace all of those in `stop`.",
    .same_as = &stop_key};
constexpr std::array hole_keys{&name, &position, &delay, &own_injection, &own_stop};
constexpr Key holes{.name = "holes",
                    .description = "The boreholes. The default is one hole at the origin.",
                    .keys = hole_keys,
                    .form = Form::list};
constexpr Key order{.name = "order",
                    .choices = "together|in_turn",
                    .fallback = "together",
                    .applies = "with holes",
                    .description = "Whether each hole waits for the one before it to end."};

constexpr std::array plane_keys{&size,      &cell,  &dip,   &water_gradient, &map,
                                &roughness, &holes, &order, &layers_key};

std::array<double, 2> read_pair(const Field& field, bool one_will_do) {
  const std::vector<Field> items = field.items();
  if (items.size() != 2 && !(one_will_do && items.size() == 1))
    field.fail("two values are needed here", "Write [along x, along y], each with its unit.");
  return {items.front().quantity(), items.back().quantity()};
}

PlaneGrid grid_of(Section& section, std::array<double, 2> lengths, double width) {
  const double columns = std::ceil(lengths[0] / width - 1e-6);
  const double rows = std::ceil(lengths[1] / width - 1e-6);
  if (std::min(columns, rows) < 8 || std::max(columns, rows) > widest_plane) {
    section.fail(fmt::format("the plane has {} by {} cells", columns, rows),
                 fmt::format("Give a size and a cell that make 8 to {} each way.", widest_plane));
  }
  return {static_cast<int>(columns), static_cast<int>(rows), width};
}

/// The width of the map's cells. A file that states one has no unit for it, unless in a heading.
double read_map_cell(Section& keys, const MapSource& source, std::vector<std::string>& warnings) {
  if (!source.cell) return keys[map_cell].quantity();
  const double stated = *source.cell * source.cell_unit.value_or(1);
  if (!keys.has(map_cell)) {
    if (!source.cell_unit)
      warnings.push_back(
          fmt::format("The map's cells of {:g} are taken to be in metres. If they "
                      "are not, give plane.map.cell.",
                      stated));
    const std::string text = fmt::format("{:.10e} m", stated);
    Key from_file = map_cell;
    from_file.fallback = text;
    return keys[from_file].quantity();
  }
  const double width = keys[map_cell].quantity();
  const auto agrees = [&](double factor) { return std::abs(factor * stated / width - 1) < 1e-3; };
  constexpr std::array lengths{1.0, 1e-2, 1e-3, 1e-6, 0.3048, 0.0254};
  if (source.cell_unit ? !agrees(1) : std::ranges::none_of(lengths, agrees))
    keys[map_cell].fail(
        fmt::format("the map's own cells are {:g}{}", stated, source.cell_unit ? " m" : " wide"),
        "Give that with its unit, or remove this key.");
  return width;
}

void read_map_keys(Section& section, bool stored, Case& c, Plane& plane,
                   std::vector<std::string>& warnings) {
  Section keys = section.section(map);
  const MapFile named{keys[file].path(), keys.has(dataset) ? keys[dataset].text() : "",
                      keys.has(sheet) ? keys[sheet].text() : ""};
  keys[file].make_absolute();
  const double factor = keys[unit].quantity();
  if (c.fracture.aperture > 0)
    keys.fail("the map and fracture.aperture both give the aperture", "Remove fracture.aperture.");
  const MapSource source = stored ? MapSource() : open_map(named);
  if (std::abs(source.unit.value_or(factor) / factor - 1) > 1e-6)
    keys[unit].fail(fmt::format("the map's heading gives its apertures in units of {:g} m",
                                source.unit.value_or(0)),
                    "Give that, or mend the heading.");
  const MapSummary summary =
      stored ? MapSummary{widest_plane, widest_plane, 1, 0} : summarise_map(source);
  warnings.insert(warnings.end(), summary.warnings.begin(), summary.warnings.end());
  const PlaneGrid whole{summary.columns, summary.rows, read_map_cell(keys, source, warnings)};
  c.fracture.aperture = factor * summary.mean;
  plane.checksum = summary.checksum;
  const std::array<double, 2> covers{whole.columns * whole.cell, whole.rows * whole.cell};
  const std::array<double, 2> lengths = section.has(size) ? read_pair(section[size], true) : covers;
  const double width = section.optional_quantity(cell).value_or(whole.cell);
  if (width > whole.cell * (1 + 1e-9))
    warnings.emplace_back(
        "plane.cell is coarser than the map, so each cell takes the aperture that conducts as the "
        "map's do. That loses narrow throats, and understates the volume of a rough joint. Check "
        "the "
        "answer on a finer cell.");
  if (lengths[0] > covers[0] * (1 + 1e-9) || lengths[1] > covers[1] * (1 + 1e-9))
    section[size].fail(fmt::format("the map covers only {} by {}", display::metres(covers[0]),
                                   display::metres(covers[1])),
                       "Give that or less.");
  plane.grid = stored ? PlaneGrid{whole.columns, whole.rows, std::max(width, whole.cell)}
                      : grid_of(section, lengths, width);
  plane.apertures = [source, whole, grid = plane.grid, factor](const Window& window) {
    std::vector<double> apertures = resampled(source, whole, grid, window);
    for (double& aperture : apertures) aperture *= factor;
    return apertures;
  };
  if (c.fracture.aperture > 1)
    keys[unit].fail("the map's mean aperture is then over a metre", "Check the unit.");
  if (!stored)
    c.derived.push_back(
        {"fracture.aperture", c.fracture.aperture,
         display::millimetres(c.fracture.aperture) + ", the map's mean where it is open"});
}

Hole read_hole(Section section, const Case& c, std::size_t number) {
  const std::array<double, 2> place = read_pair(section[position], false);
  Hole hole;
  hole.name = section.has(name) ? std::string(trimmed(printable(section[name].text())))
                                : std::to_string(number);
  hole.x = place[0];
  hole.y = place[1];
  hole.delay = section.optional_quantity(delay).value_or(0);
  if (section.has(own_injection))
    hole.injection = read_injection(Section(section[own_injection].as(injection_key)), c.borehole);
  if (!section.has(own_stop)) return hole;
  const Stops& stop =
      hole.stop.emplace(read_stops(Section(section[own_stop].as(stop_key)), c.borehole));
  if (stop.radius || stop.penetration || stop.uplift || stop.heave || stop.opening || stop.jacking)
    section[own_stop].fail("a hole's stops are its time, pressure, volume, gin and rate",
                           "Give any other for the whole run.");
  return hole;
}

void check_place(const Case& c, const Plane& plane,
                 const std::function<void(const std::string&, const std::string&)>& fail) {
  const Hole& hole = plane.holes.back();
  const PlaneGrid& grid = plane.grid;
  const double clearance = grid.well_zone(c.borehole.radius) + 1.5 * grid.cell;
  if (std::abs(hole.x) + clearance > grid.columns * grid.cell / 2 ||
      std::abs(hole.y) + clearance > grid.rows * grid.cell / 2)
    fail("this hole is outside the plane, or too near its edge",
         fmt::format("Keep it {} from the edge. The origin is at the plane's middle.",
                     display::metres(clearance)));
  for (auto other = plane.holes.begin(); other + 1 != plane.holes.end(); ++other) {
    if (std::hypot(hole.x - other->x, hole.y - other->y) < 2 * clearance)
      fail(
          fmt::format("this hole is too near to hole {} for the grid", other->name),
          fmt::format("Keep them {} apart, or give a finer cell.", display::metres(2 * clearance)));
  }
}

}  // namespace

constexpr Key plane_key{.name = "plane",
                        .description =
                            "With this section the run is [planar](../guides/planar.md), and "
                            "numerics.cells is not used.",
                        .keys = plane_keys};

Plane read_plane(Section section, bool stored, Case& c, std::vector<std::string>& warnings) {
  Plane plane;
  section.refuse_together(map, roughness);
  if (section.has(map)) {
    read_map_keys(section, stored, c, plane, warnings);
  } else {
    const std::array<double, 2> lengths = read_pair(section[size], true);
    plane.grid = grid_of(section, lengths, section[cell].quantity());
  }
  if (section.has(roughness)) {
    Section keys = section.section(roughness);
    if (c.splits())
      keys.fail("a split has no aperture to be rough", "Give fracture.aperture, as the median.");
    const Roughness field{c.fracture.aperture, keys[sigma].quantity(), keys[correlation].quantity(),
                          static_cast<std::uint64_t>(keys[seed].integer())};
    plane.apertures = [field, grid = plane.grid](const Window& window) {
      return field.apertures(grid, window);
    };
    plane.correlation_length = field.correlation_length;
  }
  plane.dip = section[dip].quantity();
  if (section.has(water_gradient)) plane.water_gradient = read_pair(section[water_gradient], false);
  if (!section.has(holes)) {
    plane.holes.emplace_back().name = std::to_string(1);
    check_place(c, plane, [&section](const std::string& problem, const std::string& remedy) {
      section.fail(problem, remedy);
    });
  } else {
    const std::vector<Field> items = section[holes].items();
    if (items.empty() || items.size() > most_holes)
      section[holes].fail(fmt::format("the list needs 1 to {} holes", most_holes),
                          "Give that many.");
    for (const Field& item : items) {
      plane.holes.push_back(read_hole(Section(item), c, plane.holes.size() + 1));
      check_place(c, plane, [&item](const std::string& problem, const std::string& remedy) {
        item.fail(problem, remedy);
      });
    }
    plane.in_turn = section[order].choice() == "in_turn";
  }
  if (c.fracture.non_local() && !c.splits() && c.fracture.elastic_ground().toughness > 0)
    section.fail("an open joint in a plane cannot have a toughness",
                 "Remove fracture.toughness, or remove this section for a radial run.");
  if (section.has(layers_key)) read_layers(section[layers_key], c, plane);
  section.finish();
  return plane;
}

}  // namespace groutflow::case_file
