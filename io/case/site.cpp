#include "io/case/sections.hpp"

// The borehole, the ground and the fracture.
namespace groutflow::case_file {
namespace {

constexpr Key radius{.name = "radius",
                     .kind = &kinds::length,
                     .range = {"1e-9 m", "10 m"},
                     .description = "Radius of the hole (not its diameter)."};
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
        "Total stress across the fracture. A rigid joint needs none, and warns when "
        "the pressure passes it."};
constexpr Key water_pressure{.name = "water_pressure",
                             .kind = &kinds::pressure,
                             .range = pressure_range,
                             .fallback = "0 kPa",
                             .description = "Groundwater pressure at the fracture."};
constexpr Key depth{.name = "depth",
                    .kind = &kinds::length,
                    .range = {"1 mm", "20 km"},
                    .description = "Depth of the fracture below the surface."};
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
constexpr std::array ground_keys{&normal_stress, &water_pressure, &depth, &density, &cone_angle};

constexpr Key model{.name = "model",
                    .choices = "rigid|bed|elastic",
                    .description = "How the walls answer to pressure."};
constexpr Key aperture{.name = "aperture",
                       .kind = &kinds::length,
                       .range = {"1e-9 m", "1 m", true},
                       .fallback = "0 mm",
                       .description = "Aperture before grouting. Zero splits intact ground."};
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
constexpr std::array fracture_keys{&model,          &aperture,       &soil,     &bed_coefficient,
                                   &youngs_modulus, &poissons_ratio, &toughness};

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
constexpr Key fracture_key{.name = "fracture",
                           .description = "The joint or split that takes the grout.",
                           .keys = fracture_keys};

Borehole read_borehole(Section section) {
  return {section[radius].quantity(), section.optional_quantity(stage_length)};
}

Ground read_ground(Section section) {
  Ground ground;
  ground.normal_stress = section.optional_quantity(normal_stress);
  ground.water_pressure = section[water_pressure].quantity();
  ground.depth = section.optional_quantity(depth);
  if (ground.depth) ground.density = section.optional_quantity(density);
  if (ground.density) ground.cone_angle = section[cone_angle].quantity();
  section.finish();
  return ground;
}

Fracture read_fracture(Section section) {
  Fracture fracture;
  const std::string_view name = section[model].choice();
  if (name == "bed") fracture.walls = read_bed(section);
  if (name == "elastic") {
    fracture.walls = Elastic{section[youngs_modulus].quantity(), section[poissons_ratio].quantity(),
                             section[toughness].quantity()};
  }
  fracture.aperture = section[aperture].quantity();
  section.finish();
  return fracture;
}

}  // namespace groutflow::case_file
