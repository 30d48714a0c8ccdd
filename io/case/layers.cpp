#include "io/case/layers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "models/walls/crack_tip.hpp"

namespace groutflow::case_file {
namespace {

constexpr Key layer_x{.name = "x",
                      .kind = &kinds::length,
                      .range = {"-100 km", "100 km"},
                      .description = "The range of x that the band covers: [from, to].",
                      .form = Form::pair};
constexpr Key layer_y{.name = "y",
                      .kind = &kinds::length,
                      .range = {"-100 km", "100 km"},
                      .description = "The range of y that the band covers: [from, to].",
                      .form = Form::pair};
constexpr Key layer_stress{
    .name = "normal_stress",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description = "Normal stress in the band, in place of ground.normal_stress."};
constexpr std::array layer_keys{&layer_x, &layer_y, &layer_stress};

double place_across(const Layer& layer, const Hole& hole) {
  return layer.axis == 0 ? hole.x : hole.y;
}

bool holds(const Layer& layer, const Hole& hole) {
  return layer.from < place_across(layer, hole) && place_across(layer, hole) < layer.to;
}

void check_holes(const Field& bounds, const Layer& layer, const Case& c, const Plane& plane) {
  for (const Hole& hole : plane.holes) {
    const double place = place_across(layer, hole);
    const double gap =
        std::min(std::abs(layer.from - place), std::abs(layer.to - place)) - c.borehole.radius;
    if (gap <= 0)
      bounds.fail(fmt::format("hole {} lies across a bound of this band", hole.name),
                  "Move the bound or the hole.");
    if (holds(layer, hole) != holds(layer, plane.holes.front()))
      bounds.fail(fmt::format("this band holds only one of holes {} and {}",
                              plane.holes.front().name, hole.name),
                  "Put all the holes in one band, or all outside the bands.");
    if (gap < least_crack_cells * plane.grid.cell)
      bounds.fail(fmt::format("the cells are too coarse for a bound so near to hole {}", hole.name),
                  fmt::format("Give a plane.cell of {} or less.",
                              display::metres(0.99 * gap / least_crack_cells)));
  }
}

Layer read_layer(Section section, const Case& c, const Plane& plane) {
  section.refuse_together(layer_x, layer_y);
  const bool across_x = section.has(layer_x);
  const Field bounds = section[across_x ? layer_x : layer_y];
  const std::vector<Field> ends = bounds.items();
  if (ends.size() != 2 || ends.front().quantity() >= ends.back().quantity())
    bounds.fail("a band needs two bounds, the lesser first",
                "Write [from, to], each with its unit.");
  const Layer layer{across_x ? 0U : 1U, ends.front().quantity(), ends.back().quantity(),
                    section[layer_stress].quantity()};
  const bool must_be_held = c.fracture.non_local() && !c.splits();
  if (layer.normal_stress < c.ground.water_pressure ||
      (must_be_held && layer.normal_stress == c.ground.water_pressure))
    section[layer_stress].fail("the groundwater alone would open this layer",
                               "Give more than ground.water_pressure.");
  for (const Layer& other : plane.layers) {
    if (other.axis != layer.axis || (other.from < layer.to && layer.from < other.to))
      bounds.fail("this band overlaps an earlier one", "Give bands across one axis, side by side.");
  }
  check_holes(bounds, layer, c, plane);
  if (const double width = layer.to - layer.from; width < plane.grid.cell * (1 - 1e-9))
    bounds.fail("this band is narrower than a cell",
                fmt::format("Give a plane.cell of {} or less.", display::metres(width)));
  const double edge = (across_x ? plane.grid.columns : plane.grid.rows) * plane.grid.cell / 2;
  if (layer.from >= edge || layer.to <= -edge)
    bounds.fail("this band lies outside the plane",
                "Check its units, or give a greater plane.size.");
  section.finish();
  return layer;
}

/// The same stresses, as layers on ground that has the stress of the band `own`.
std::vector<Layer> seen_from(const Layer& own, std::vector<Layer> layers, double ground_stress) {
  std::ranges::sort(layers, {}, &Layer::from);
  std::vector<Layer> others;
  double reached = -infinity;
  for (const Layer& layer : layers) {
    if (layer.from > reached) others.push_back({own.axis, reached, layer.from, ground_stress});
    if (layer.from != own.from) others.push_back(layer);
    reached = layer.to;
  }
  others.push_back({own.axis, reached, infinity, ground_stress});
  return others;
}

}  // namespace

constexpr Key layers_key{
    .name = "layers",
    .description = "A list of [bands with their own stress](../guides/planar.md).",
    .keys = layer_keys,
    .form = Form::list};

void read_layers(const Field& list, Case& c, Plane& plane) {
  if (!c.fracture.deforms())
    list.fail("rigid walls do not feel a layer's stress",
              "Give another fracture.model, or remove this key.");
  for (const Field& item : list.items())
    plane.layers.push_back(read_layer(Section(item), c, plane));
  const auto own = std::ranges::find_if(
      plane.layers, [&plane](const Layer& layer) { return holds(layer, plane.holes.front()); });
  if (own == plane.layers.end() || !c.ground.normal_stress) return;
  const double stress = own->normal_stress;
  plane.layers = seen_from(*own, plane.layers, *c.ground.normal_stress);
  c.ground.normal_stress = stress;
}

}  // namespace groutflow::case_file
