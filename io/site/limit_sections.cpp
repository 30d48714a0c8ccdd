#include <fmt/format.h>

#include <utility>

#include "io/case/sections.hpp"
#include "io/site/sections.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"

// The uplift, the joint, and the stages that share their keys.
namespace groutflow::site_file {
namespace {

constexpr Key density{.name = "density",
                      .kind = &kinds::density,
                      .range = {"500 kg/m3", "10000 kg/m3"},
                      .description = "Density of the ground above."};
constexpr Key cone_angle{
    .name = "cone_angle",
    .kind = &kinds::angle,
    .range = {"0 deg", "89 deg"},
    .fallback = "45 deg",
    .description = "Angle from the vertical of the cone of ground that is lifted."};
constexpr Key aperture{.name = "aperture",
                       .kind = &kinds::length,
                       .range = {"1e-9 m", "1 m"},
                       .description =
                           "Aperture of the joint. The default is the water test's: hydraulic for "
                           "the GIN, physical for the drag."};
constexpr Key pressure{.name = "pressure",
                       .kind = &kinds::pressure,
                       .range = case_file::pressure_range,
                       .description = "The planned pressure in the joint, above atmospheric."};
constexpr Key gin{.name = "gin",
                  .kind = &kinds::gin,
                  .range = case_file::gin_range,
                  .description = "The planned GIN. In bar L/m it needs the stage's length."};
constexpr std::array uplift_keys{&depth,       &density,  &spread,   &cone_angle, &k1,
                                 &joint_class, &aperture, &pressure, &gin};

constexpr Key growth_angle{
    .name = "angle",
    .kind = &kinds::angle,
    .range = {"-90 deg", "180 deg"},
    .description =
        "Angle of the joint to the vertical, however the hole is inclined: 90 deg is level."};
constexpr Key toughness{.name = "toughness",
                        .kind = &kinds::toughness,
                        .range = {"0.001 MPa m^0.5", "1000 MPa m^0.5"},
                        .description =
                            "Fracture toughness: one value, or pairs [angle to the layers, value] "
                            "with linear interpolation between them.",
                        .form = Form::points};
constexpr Key disc_load{.name = "disc_load",
                        .kind = &kinds::force,
                        .range = {"1 N", "100 MN"},
                        .description =
                            "The least load after a Brazilian disc has cracked, from which the "
                            "toughness is computed. Give one value or pairs, as for the toughness.",
                        .form = Form::points};
constexpr Key disc_diameter{.name = "disc_diameter",
                            .kind = &kinds::length,
                            .range = {"10 mm", "1 m"},
                            .fallback = "54 mm",
                            .applies = "with a disc_load",
                            .description = "Diameter of the disc."};
constexpr Key disc_thickness{.name = "disc_thickness",
                             .kind = &kinds::length,
                             .range = {"1 mm", "1 m"},
                             .fallback = "27 mm",
                             .applies = "with a disc_load",
                             .description = "Thickness of the disc."};
constexpr Range modulus_range{"1 MPa", "1e4 GPa"};
constexpr Key youngs_modulus{
    .name = "youngs_modulus",
    .kind = &kinds::modulus,
    .range = modulus_range,
    .description =
        "Young's modulus, along any layers. With it, the water test gives the half-length."};
constexpr Key modulus_across{
    .name = "modulus_across",
    .kind = &kinds::modulus,
    .range = modulus_range,
    .description = "Young's modulus across the layers. It makes the rock anisotropic."};
constexpr Key shear_modulus{.name = "shear_modulus",
                            .kind = &kinds::modulus,
                            .range = modulus_range,
                            .applies = "with modulus_across",
                            .description = "Shear modulus in the layers' axes."};
constexpr Key poissons_ratio{.name = "poissons_ratio",
                             .kind = &kinds::number,
                             .range = {"0", "1"},
                             .fallback = "0.25",
                             .applies = "with modulus_across",
                             .description = "Poisson's ratio for a load along the layers."};
constexpr Key layer_angle{
    .name = "layer_angle",
    .kind = &kinds::angle,
    .range = {"-180 deg", "180 deg"},
    .fallback = "0 deg",
    .description = "Angle from the joint to the layers, in the sense of the growth angle."};
constexpr Key grout_viscosity{
    .name = "grout_viscosity",
    .kind = &kinds::viscosity,
    .range = {"1e-6 Pa s", "1000 Pa s"},
    .description = "Viscosity of the grout. Giving it adds the grout's drag on the walls."};
constexpr Key grout_density{.name = "grout_density",
                            .kind = &kinds::density,
                            .range = {"100 kg/m3", "10000 kg/m3"},
                            .fallback = "1500 kg/m3",
                            .applies = "with grout_viscosity",
                            .description = "Density of the grout."};
constexpr std::array joint_keys{&depth,          &density,        &stress_ratio,    &growth_angle,
                                &half_length,    &toughness,      &disc_load,       &disc_diameter,
                                &disc_thickness, &youngs_modulus, &modulus_across,  &shear_modulus,
                                &poissons_ratio, &layer_angle,    &grout_viscosity, &grout_density,
                                &aperture,       &pressure};

constexpr Key stage_name{.name = "name", .description = "A name for the stage."};
constexpr Key top{
    .name = "top",
    .kind = &kinds::length,
    .range = {"0 m", "20 km"},
    .description =
        "Depth of the stage's top, along the hole. With the base, it gives the length, and "
        "the middle as the depth."};
constexpr Key base{.name = "base",
                   .kind = &kinds::length,
                   .range = depth.range,
                   .description = "Depth of the stage's base, along the hole."};
constexpr std::array stage_keys{
    &stage_name, &top,    &base, &hole_depth,  &inclination,  &length,      &lugeon,   &jrc,
    &aperture,   &spread, &k1,   &joint_class, &growth_angle, &half_length, &pressure, &gin};

/// Reads the keys that `uplift`, `joint` and a stage share. A section has already refused any key
/// that it does not declare, so one reader serves all three.
StageValues read_values(Section& section, std::optional<double> known_length = {}) {
  const auto value = [&section](const Key& key) { return section.optional_quantity(key); };
  StageValues values{{},
                     value(depth),
                     section.has(length) ? value(length) : known_length,
                     value(lugeon),
                     value(jrc),
                     value(aperture),
                     value(spread),
                     read_k1(section),
                     value(growth_angle),
                     value(half_length),
                     value(pressure),
                     {},
                     section.where()};
  if (const auto field = section.find(gin))
    values.gin = case_file::read_gin(*field, values.length, "the stage's length");
  return values;
}

std::vector<Point> read_toughness(Section& section) {
  section.refuse_together(toughness, disc_load);
  const bool disc = section.has(disc_load);
  const Field field = section[disc ? disc_load : toughness];
  const double factor = disc ? disc_toughness(1, section[disc_diameter].quantity(),
                                              section[disc_thickness].quantity())
                             : 1;
  if (!field.is_list()) return {{0, factor * field.quantity()}};
  constexpr Key direction{
      .name = "angle", .kind = &kinds::angle, .range = {"0 deg", "90 deg"}, .description = ""};
  constexpr std::string_view form = "Write [[0 deg, value], [90 deg, value]], by rising angle.";
  std::vector<Point> points;
  for (const Field& row : field.items()) {
    const std::vector<Field> pair = row.items();
    if (pair.size() != 2) row.fail("a point needs an angle and a value", form);
    const double at = pair[0].as(direction).quantity();
    if (!points.empty() && at <= points.back().x)
      row.fail("this angle is not above the one before", form);
    points.push_back({at, factor * pair[1].quantity()});
  }
  if (points.empty() || points.size() > 100) field.fail("the list needs 1 to 100 points", form);
  return points;
}

LayeredRock read_elasticity(Section& section) {
  LayeredRock rock = LayeredRock::isotropic(section.optional_quantity(youngs_modulus).value_or(1));
  if (section.has(modulus_across)) {
    rock = {section[youngs_modulus].quantity(), section[modulus_across].quantity(),
            section[shear_modulus].quantity(), section[poissons_ratio].quantity()};
    if (!rock.stable())
      section[poissons_ratio].fail("no elastic rock has this ratio with these moduli",
                                   "Its square must be under youngs_modulus over modulus_across.");
  }
  rock.layer_angle = section[layer_angle].quantity();
  return rock;
}

/// Reads a stage, leaving its `depth` as the file gives it: measured along the hole.
StageValues read_stage_as_given(Section& section) {
  if (!section.has(top) && !section.has(base)) {
    StageValues stage = read_values(section);
    stage.name = display::metres(section[hole_depth].quantity());
    if (section.has(stage_name)) stage.name = trimmed(printable(section[stage_name].text()));
    return stage;
  }
  const double from = section[top].quantity();
  const double to = section[base].quantity();
  if (to <= from) section[base].fail("the base is not under the top", "Give both as depths.");
  StageValues stage = read_values(section, to - from);
  stage.depth = stage.depth.value_or((from + to) / 2);
  if (stage.depth < from || stage.depth > to)
    section[hole_depth].fail("this lies outside the stage",
                             "Give a depth between its top and its base.");
  stage.name = section.has(stage_name)
                   ? trimmed(printable(section[stage_name].text()))
                   : fmt::format("{} to {}", display::number(from), display::metres(to));
  return stage;
}

}  // namespace

constexpr Key uplift_key{.name = "uplift",
                         .description = "The limit at which the ground above is lifted.",
                         .keys = uplift_keys};
constexpr Key joint_key{.name = "joint",
                        .description =
                            "The limits at which a joint opens, and grows. It needs a toughness "
                            "and a half-length, unless `criteria` leaves out joint_growth.",
                        .keys = joint_keys};
constexpr Key stages_key{.name = "stages",
                         .choices = "water_test",
                         .description =
                             "A list of stages, whose keys replace those of `uplift` and `joint`. "
                             "Or the word `water_test`, for a stage at each test.",
                         .keys = stage_keys,
                         .form = Form::list};

UpliftSection read_uplift(Section section) {
  return {read_values(section), section[density].quantity(), section[cone_angle].quantity()};
}

JointSection read_joint(Section section, bool needs_growth) {
  const bool grows = needs_growth || section.has(toughness) || section.has(disc_load);
  JointSection result{
      read_values(section),
      section[density].quantity(),
      section[stress_ratio].quantity(),
      {read_elasticity(section), grows ? read_toughness(section) : std::vector<Point>()},
      {},
      grows && section.has(youngs_modulus)};
  if (section.has(grout_viscosity))
    result.drag = {section[grout_viscosity].quantity(), section[grout_density].quantity(), 0, 0};
  section.finish();
  return result;
}

StageValues read_stage(Section section) {
  StageValues stage = read_stage_as_given(section);
  stage.depth_along_hole = std::exchange(stage.depth, std::nullopt);
  stage.inclination = section.optional_quantity(inclination);
  return stage;
}

}  // namespace groutflow::site_file
