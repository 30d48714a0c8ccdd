#include <fmt/format.h>

#include "io/case/sections.hpp"
#include "io/site/sections.hpp"
#include "io/text/display.hpp"
#include "models/joints.hpp"

// The fracture, or the joints of a stage.
namespace groutflow::case_file {
namespace {

constexpr Key model{.name = "model",
                    .choices = "rigid|bed|elastic|barton_bandis",
                    .description = "How the walls deform under pressure."};
constexpr Key aperture{
    .name = "aperture",
    .kind = &kinds::length,
    .range = {"1e-9 m", "1 m", true},
    .fallback = "0 mm",
    .description = "Aperture before grouting. With zero, the grout splits intact ground.",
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
                         "Lugeon value, from which the hydraulic aperture is computed. One joint "
                         "takes all the water, unless `count` or `pareto` shares it among several. "
                         "It needs borehole.stage_length."};

constexpr Key leak_off{.name = "leak_off",
                       .kind = &kinds::leak_off,
                       .range = {"1e-15 m/s^0.5", "0.1 m/s^0.5", true},
                       .description =
                           "Carter's [leak-off coefficient](../guides/losses.md) of one wall. The "
                           "whole grout leaks off, solids included.",
                       .mistaken = "leakoff_coefficient|carter|fluid_loss"};

constexpr Key joint_name{.name = "name",
                         .description =
                             "The joint's name in the results, which --set accepts too. The "
                             "default is J1, J2 and so on."};
constexpr Key equal_joints{
    .name = "count",
    .kind = &kinds::number,
    .range = {"1", "10000"},
    .description = "Number of equal joints that the entry stands for: 1 unless given."};
constexpr Key own_stress{
    .name = "normal_stress",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description = "Normal stress across this joint, in place of ground.normal_stress."};
const std::array joint_keys{&joint_name,
                            &equal_joints,
                            &own_stress,
                            &model,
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
                            &maximum_closure,
                            &leak_off};
const Key joints{
    .name = "joints",
    .description =
        "A list of up to 200 [joints on one pump](../guides/stages.md). Each takes the keys "
        "of `fracture`, and may replace any of them.",
    .keys = joint_keys,
    .form = Form::list,
    .overrides = true};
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
                               &maximum_closure,
                               &leak_off,
                               &joints,
                               &site_file::pareto};

Elastic read_elastic(Section& section, const std::string& path, std::vector<Derived>& derived) {
  for (const Key* rating : {&site_file::gsi, &site_file::rmr, &site_file::q})
    section.refuse_together(youngs_modulus, *rating);
  const std::optional<MassModulus> mass = site_file::read_mass_modulus(section);
  if (mass)
    derived.push_back(
        {path + ".youngs_modulus", mass->value,
         fmt::format("{} GPa, by {}", display::number(mass->value / 1e9), mass->correlation)});
  return {mass ? mass->value : section[youngs_modulus].quantity(),
          section[poissons_ratio].quantity(), section[toughness].quantity()};
}

Bed read_bed(Section& section) {
  const std::string_view word = section[soil].choice();
  Bed bed{Soil::constant, section[bed_coefficient].quantity()};
  if (word == "clay") bed.soil = Soil::clay;
  if (word == "sand") bed.soil = Soil::sand;
  return bed;
}

WallLaw read_walls(Section& section, const std::string& path, Case& c) {
  const std::string_view name = section[model].choice();
  if (name == "bed") return read_bed(section);
  if (name == "elastic") return read_elastic(section, path, c.derived);
  if (name == "barton_bandis")
    return BartonBandis{section[normal_stiffness].quantity(),
                        section.optional_quantity(maximum_closure).value_or(infinity)};
  return Rigid{};
}

/// `path` names the section.
Fracture read_without_aperture(Section& section, const std::string& path, Case& c) {
  return {0, read_walls(section, path, c), section.optional_quantity(leak_off).value_or(0)};
}

double tested_length(const Field& tested, const Case& c) {
  if (!c.borehole.stage_length)
    tested.fail("a Lugeon value needs the length of the stage", "Give borehole.stage_length.");
  return *c.borehole.stage_length;
}

/// One of `count` equal joints. `path` names its section.
Fracture read_one(Section& section, const std::string& path, int count, Case& c) {
  Fracture fracture = read_without_aperture(section, path, c);
  section.refuse_together(aperture, lugeon);
  const std::optional<Field> tested = section.find(lugeon);
  if (!tested) {
    fracture.aperture = section[aperture].quantity();
    return fracture;
  }
  fracture.aperture = hydraulic_aperture(tested->quantity(), tested_length(*tested, c), count);
  c.derived.push_back(
      {path + ".aperture", fracture.aperture,
       fmt::format("{}, by the cubic law for {}", display::millimetres(fracture.aperture),
                   count == 1 ? "one joint" : fmt::format("{} joints", count))});
  return fracture;
}

void read_joints(Section& base, Case& c) {
  const Field list = base[joints];
  const std::vector<Field> entries = list.items();
  if (entries.empty() || entries.size() > most_joints)
    list.fail(fmt::format("a stage needs 1 to {} entries here", most_joints),
              "List them as in [{aperture: 0.3 mm}, {aperture: 0.1 mm, count: 3}].");
  if (base.has(lugeon))
    base[lugeon].fail("it is not known how the joints share this",
                      "Give each joint its aperture or its own lugeon, or use fracture.pareto.");
  std::vector<std::string> names;
  for (const Field& entry : entries) {
    Section section(entry);
    section.inherit(base);
    const std::size_t index = c.joints.size();
    StageJoint joint;
    joint.name = read_unique_name(section, joint_name, fmt::format("J{}", index + 1), names);
    if (const auto count = section.find(equal_joints)) joint.count = count->integer();
    joint.normal_stress = section.optional_quantity(own_stress);
    joint.fracture = read_one(section, fmt::format("fracture.joints[{}]", index), joint.count, c);
    section.finish();
    c.joints.push_back(std::move(joint));
  }
}

void read_pareto_joints(Section& section, Case& c) {
  section.refuse_together(aperture, site_file::pareto);
  const ParetoLaw law = site_file::read_pareto(section.section(site_file::pareto));
  const Fracture shared = read_without_aperture(section, "fracture", c);
  const Field tested = section[lugeon];
  for (const double width :
       pareto_apertures(tested.quantity(), tested_length(tested, c), law.shape, law.count))
    c.joints.push_back(
        {fmt::format("J{}", c.joints.size() + 1), 1, {width, shared.walls, shared.leak_off}, {}});
  if (c.joints.back().fracture.aperture < 1e-9)
    section[site_file::pareto].fail("the narrowest of these joints is under 1 nm",
                                    "Give a greater shape, or a smaller count.");
}

}  // namespace

const Key fracture_key{
    .name = "fracture",
    .description = "The joint or split that takes the grout, or several of them.",
    .keys = fracture_keys,
    .required = true};

void read_fracture(Section section, Case& c) {
  section.refuse_together(joints, site_file::pareto);
  if (section.has(joints)) {
    read_joints(section, c);
  } else if (section.has(site_file::pareto)) {
    read_pareto_joints(section, c);
  } else {
    c.fracture = read_one(section, "fracture", 1, c);
  }
  if (!c.joints.empty()) c.fracture = c.joints.front().fracture;
  section.finish();
}

}  // namespace groutflow::case_file
