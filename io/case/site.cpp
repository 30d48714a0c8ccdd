#include <fmt/core.h>

#include "io/case/sections.hpp"
#include "io/site/sections.hpp"
#include "io/text/display.hpp"

// The borehole, the ground and the fracture.
namespace groutflow::case_file {
namespace {

constexpr Key radius{.name = "radius",
                     .kind = &kinds::length,
                     .range = {"1e-9 m", "10 m"},
                     .description = "Radius of the hole (not its diameter).",
                     .mistaken = "diameter"};
constexpr Key stage_length{
    .name = "stage_length",
    .kind = &kinds::length,
    .range = {"1 mm", "1000 m"},
    .description = "Length of the grouted stage, for GIN per metre and the apparent Lugeon value."};
constexpr std::array borehole_keys{&radius, &stage_length};

constexpr Key normal_stress{
    .name = "normal_stress",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description =
        "Total stress across the fracture. A depth and a density can give it. A rigid joint needs "
        "none, and warns when the pressure passes it."};
constexpr Key water_pressure{
    .name = "water_pressure",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .fallback = "0 kPa",
    .description = "Groundwater pressure at the fracture, or at the origin of a plane."};
constexpr Key depth{
    .name = "depth",
    .kind = &kinds::length,
    .range = {"1 mm", "20 km"},
    .description =
        "Vertical depth of the fracture below the surface, not that along an inclined hole."};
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
constexpr Key dip{.name = "dip",
                  .kind = &kinds::angle,
                  .range = {"0 deg", "90 deg"},
                  .fallback = "0 deg",
                  .applies = "with a depth and a density, in place of the normal stress",
                  .description =
                      "Dip of the fracture, for the stress across it. It does not tilt the flow. "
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
constexpr std::array ground_keys{&normal_stress, &water_pressure, &depth,
                                 &density,       &cone_angle,     &dip,
                                 &stress_ratio,  &water_density};

constexpr Key model{.name = "model",
                    .choices = "rigid|bed|elastic|barton_bandis",
                    .description = "How the walls answer to pressure."};
constexpr Key aperture{.name = "aperture",
                       .kind = &kinds::length,
                       .range = {"1e-9 m", "1 m", true},
                       .fallback = "0 mm",
                       .description = "Aperture before grouting. Zero splits intact ground.",
                       .mistaken = "width|opening|thickness"};
constexpr Key soil{
    .name = "soil",
    .choices = "clay|sand|constant",
    .applies = "to model: bed",
    .description = "How the bed coefficient falls with the size of the grouted disc."};
constexpr Key bed_coefficient{.name = "bed_coefficient",
                              .kind = &kinds::bed_coefficient,
                              .range = {"1 kPa/m", "1e12 MPa/m"},
                              .applies = "to model: bed",
                              .description = "Bed coefficient from a 0.3 m plate test."};
constexpr Key youngs_modulus{.name = "youngs_modulus",
                             .kind = &kinds::modulus,
                             .range = {"0.1 MPa", "1e9 GPa"},
                             .applies = "to model: elastic",
                             .description = "Young's modulus of the rock mass or soil."};
constexpr Key poissons_ratio{.name = "poissons_ratio",
                             .kind = &kinds::number,
                             .range = {"0", "0.5"},
                             .applies = "to model: elastic",
                             .description = "Poisson's ratio."};
constexpr Key toughness{
    .name = "toughness",
    .kind = &kinds::toughness,
    .range = {"0 MPa m^0.5", "1000 MPa m^0.5"},
    .fallback = "0 MPa m^0.5",
    .applies = "to model: elastic",
    .description = "Stress intensity at which the edge of the opening advances."};
constexpr Key normal_stiffness{
    .name = "normal_stiffness",
    .kind = &kinds::bed_coefficient,
    .range = {"1 MPa/m", "1e9 GPa/m"},
    .applies = "to model: barton_bandis",
    .description = "Normal stiffness of the joint under no stress, such as 5 GPa/m."};
constexpr Key maximum_closure{
    .name = "maximum_closure",
    .kind = &kinds::length,
    .range = {"1e-6 m", "1 m"},
    .applies = "to model: barton_bandis",
    .description = "Closure of the joint under an infinite stress. Without it the law is linear."};
constexpr Key lugeon{.name = "lugeon",
                     .kind = &kinds::lugeon,
                     .range = {"1e-6", "1e6"},
                     .description =
                         "In place of the aperture: the hydraulic aperture of one joint that takes "
                         "all of this. It needs borehole.stage_length."};
const std::array fracture_keys{&model,
                               &aperture,
                               &lugeon,
                               &soil,
                               &bed_coefficient,
                               &youngs_modulus,
                               &site_file::gsi,
                               &site_file::rmr,
                               &site_file::q,
                               &site_file::intact_modulus,
                               &site_file::disturbance,
                               &poissons_ratio,
                               &toughness,
                               &normal_stiffness,
                               &maximum_closure};

Elastic read_elastic(Section& section, std::vector<Derived>& derived) {
  for (const Key* rating : {&site_file::gsi, &site_file::rmr, &site_file::q})
    section.refuse_together(youngs_modulus, *rating);
  const std::optional<MassModulus> mass = site_file::read_mass_modulus(section);
  if (mass)
    derived.push_back(
        {"fracture.youngs_modulus", mass->value,
         fmt::format("{} GPa, by {}", display::number(mass->value / 1e9), mass->correlation)});
  return {mass ? mass->value : section[youngs_modulus].quantity(),
          section[poissons_ratio].quantity(), section[toughness].quantity()};
}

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

Bed read_bed(Section& section) {
  const std::string_view word = section[soil].choice();
  Bed bed{Soil::constant, section[bed_coefficient].quantity()};
  if (word == "clay") bed.soil = Soil::clay;
  if (word == "sand") bed.soil = Soil::sand;
  return bed;
}

}  // namespace

constexpr Key borehole_key{.name = "borehole", .description = "The hole.", .keys = borehole_keys};
constexpr Key ground_key{
    .name = "ground", .description = "The ground round the fracture.", .keys = ground_keys};
const Key fracture_key{.name = "fracture",
                       .description = "The joint or split that takes the grout.",
                       .keys = fracture_keys};

Borehole read_borehole(Section section) {
  return {section[radius].quantity(), section.optional_quantity(stage_length)};
}

void read_ground(Section section, bool needs_stress, std::string_view plane_dip, Case& c) {
  Ground& ground = c.ground;
  ground.normal_stress = section.optional_quantity(normal_stress);
  ground.water_pressure = section[water_pressure].quantity();
  ground.water_density = section.optional_quantity(water_density).value_or(ground.water_density);
  ground.depth = section.optional_quantity(depth);
  if (ground.depth) ground.density = section.optional_quantity(density);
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

void read_fracture(Section section, Case& c) {
  Fracture& fracture = c.fracture;
  const std::string_view name = section[model].choice();
  if (name == "bed") fracture.walls = read_bed(section);
  if (name == "elastic") fracture.walls = read_elastic(section, c.derived);
  if (name == "barton_bandis")
    fracture.walls = BartonBandis{section[normal_stiffness].quantity(),
                                  section.optional_quantity(maximum_closure).value_or(infinity)};
  section.refuse_together(aperture, lugeon);
  if (const auto tested = section.find(lugeon)) {
    if (!c.borehole.stage_length)
      tested->fail("a Lugeon value needs the length of the stage", "Give borehole.stage_length.");
    fracture.aperture = hydraulic_aperture(tested->quantity(), *c.borehole.stage_length);
    c.derived.push_back(
        {"fracture.aperture", fracture.aperture,
         display::millimetres(fracture.aperture) + ", by the cubic law for one joint"});
  } else {
    fracture.aperture = section[aperture].quantity();
  }
  section.finish();
}

}  // namespace groutflow::case_file
