#include <fmt/format.h>

#include "io/case/sections.hpp"
#include "io/site/sections.hpp"
#include "io/text/display.hpp"

// The borehole and the ground.
namespace groutflow::case_file {
namespace {

constexpr Key radius{.name = "radius",
                     .kind = &kinds::length,
                     .range = {"1e-9 m", "10 m"},
                     .description = "Radius of the hole (not its diameter).",
                     .mistaken = "diameter",
                     .required = true};
constexpr Key stage_length{
    .name = "stage_length",
    .kind = &kinds::length,
    .range = {"1 mm", "1000 m"},
    .description = "Length of the grouted stage, for GIN per metre and the apparent Lugeon value."};
constexpr Key dead_volume{
    .name = "dead_volume",
    .kind = &kinds::volume,
    .range = {"0 L", "1000 m3"},
    .description =
        "Volume of the hose and the hole, which the pump fills before grout reaches the "
        "ground. It does not count towards the take."};
constexpr std::array borehole_keys{&radius, &stage_length, &dead_volume};

constexpr Key normal_stress{
    .name = "normal_stress",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description =
        "Total stress across the fracture. It can be computed from a depth and a density instead. "
        "For a rigid joint it is optional, and the run warns if the pressure exceeds it."};
constexpr Key water_pressure{
    .name = "water_pressure",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .fallback = "0 kPa",
    .description = "Groundwater pressure at the fracture, or at the origin of a plane."};
constexpr Key depth{.name = "depth",
                    .kind = &kinds::length,
                    .range = {"1 mm", "20 km"},
                    .description =
                        "Vertical depth of the fracture below the surface. It is not the length "
                        "along an inclined hole."};
constexpr Key density{
    .name = "density",
    .kind = &kinds::density,
    .range = {"500 kg/m3", "10000 kg/m3"},
    .applies = "with a depth",
    .description =
        "Density of the ground above. With the depth, it turns on uplift and surface heave."};
constexpr Key cone_angle{
    .name = "cone_angle",
    .kind = &kinds::angle,
    .range = {"0 deg", "80 deg"},
    .fallback = "45 deg",
    .applies = "with a depth and a density",
    .description = "Angle from the vertical of the cone of ground whose weight resists uplift."};
constexpr Key dip{
    .name = "dip",
    .kind = &kinds::angle,
    .range = {"0 deg", "90 deg"},
    .fallback = "0 deg",
    .applies = "with a depth and a density, in place of the normal stress",
    .description =
        "Dip of the fracture. It sets the stress across the fracture, and does not tilt the flow. "
        "In a plane, the default is plane.dip."};
constexpr Key stress_ratio{.name = "stress_ratio",
                           .kind = &kinds::number,
                           .range = site_file::stress_ratio.range,
                           .fallback = "1",
                           .applies = dip.applies,
                           .description = site_file::stress_ratio.description};
constexpr Key water_density{.name = "water_density",
                            .kind = &kinds::density,
                            .range = {"0 kg/m3", "2000 kg/m3"},
                            .description =
                                "Density of the groundwater in a dipping plane: 1000 kg/m3 unless "
                                "given, and 0 for a dry joint."};
constexpr Key influence_radius{
    .name = "influence_radius",
    .kind = &kinds::length,
    .range = {"1 mm", "100 km"},
    .description =
        "Distance from the hole at which the groundwater is undisturbed. Giving it adds the "
        "resistance of the water that the grout displaces from an open joint."};
constexpr Key displaced_viscosity{
    .name = "water_viscosity",
    .kind = &kinds::viscosity,
    .range = {"1e-6 Pa s", "1000 Pa s"},
    .description = "Viscosity of the displaced water: 1 mPa s unless given."};
constexpr Key free_surface{
    .name = "free_surface",
    .choices = "true|false",
    .description =
        "Whether elastic ground is a [half-space](../theory/elasticity.md), whose surface "
        "lies `depth` above the fracture: false unless given."};
constexpr std::array ground_keys{
    &normal_stress, &water_pressure, &depth,         &density,          &cone_angle,
    &dip,           &stress_ratio,   &water_density, &influence_radius, &displaced_viscosity,
    &free_surface};

/// Whether the text is a valid dip. read_plane() reports an invalid one, so that the error names
/// plane.dip and not ground.dip.
bool is_dip(std::string_view text) {
  try {
    const double angle = read_quantity(text, kinds::angle);
    return angle >= 0 && angle <= pi / 2;
  } catch (const ValueError&) {
    return false;
  }
}

}  // namespace

constexpr Key borehole_key{
    .name = "borehole", .description = "The borehole.", .keys = borehole_keys, .required = true};
constexpr Key ground_key{
    .name = "ground", .description = "The ground around the fracture.", .keys = ground_keys};

Borehole read_borehole(Section section) {
  return {section[radius].quantity(), section.optional_quantity(stage_length),
          section.optional_quantity(dead_volume).value_or(0)};
}

void read_ground(Section section, bool needs_stress, std::string_view plane_dip, Case& c) {
  Ground& ground = c.ground;
  ground.normal_stress = section.optional_quantity(normal_stress);
  ground.water_pressure = section[water_pressure].quantity();
  ground.water_density = section.optional_quantity(water_density).value_or(ground.water_density);
  ground.influence_radius = section.optional_quantity(influence_radius);
  if (ground.influence_radius.value_or(infinity) <= c.borehole.radius)
    section[influence_radius].fail("this lies within the borehole",
                                   "Give a radius well beyond the spread, such as 100 m.");
  ground.water_viscosity =
      section.optional_quantity(displaced_viscosity).value_or(ground.water_viscosity);
  ground.depth = section.optional_quantity(depth);
  if (ground.depth) ground.density = section.optional_quantity(density);
  ground.free_surface = section.has(free_surface) && section[free_surface].choice() == "true";
  if (ground.density) ground.cone_angle = section[cone_angle].quantity();
  const std::optional<Overburden> above = ground.overburden();
  if (above && !ground.normal_stress &&
      (needs_stress || section.has(dip) || section.has(stress_ratio))) {
    const double ratio = section[stress_ratio].quantity();
    Key dip_with_default = dip;
    if (is_dip(plane_dip)) dip_with_default.fallback = plane_dip;
    const double to_vertical = pi / 2 - section[dip_with_default].quantity();
    const double across = groutflow::normal_stress(above->vertical_stress(), ratio, to_vertical);
    ground.normal_stress = across;
    ground.shear_stress = shear_stress(above->vertical_stress(), ratio, to_vertical);
    c.derived.push_back(
        {"ground.normal_stress", across, display::pressure(across) + ", from the weight above"});
  }
  section.finish();
}

}  // namespace groutflow::case_file
