#include <fmt/format.h>

#include <cmath>

#include "io/results/stored_run.hpp"
#include "io/site/sections.hpp"
#include "io/text/display.hpp"

namespace groutflow::site_file {
namespace {

constexpr Range treated_modulus_range{"1 kPa", "1000 GPa"};
constexpr Range strength_range{"1 Pa", "1 GPa"};

constexpr Key hole_take{.name = "take",
                        .kind = &kinds::volume,
                        .range = {"1e-9 L", "1e9 m3"},
                        .description = "Grout that one hole puts into the layer."};
constexpr Key result{
    .name = "result",
    .description =
        "A run's result file, from which the take is read. The path is relative to the site file.",
    .form = Form::file};
constexpr Key spacing{.name = "spacing",
                      .kind = &kinds::length,
                      .range = {"1 cm", "1 km"},
                      .description = "Distance between neighbouring holes."};
constexpr Key pattern{.name = "pattern",
                      .choices = "square|triangular",
                      .fallback = "square",
                      .description = "The grid of the holes."};
constexpr Key thickness{.name = "thickness",
                        .kind = &kinds::length,
                        .range = {"1 cm", "1 km"},
                        .description = "Thickness of the layer that gets that take."};
constexpr Key soil_modulus{.name = "soil_modulus",
                           .kind = &kinds::modulus,
                           .range = treated_modulus_range,
                           .description = "Modulus of the untreated ground."};
constexpr Key grout_modulus{.name = "grout_modulus",
                            .kind = &kinds::modulus,
                            .range = treated_modulus_range,
                            .description = "Modulus of the set grout."};
constexpr Key soil_strength{.name = "soil_strength",
                            .kind = &kinds::pressure,
                            .range = strength_range,
                            .description = "Undrained shear strength of the untreated ground."};
constexpr Key grout_strength{
    .name = "grout_strength",
    .kind = &kinds::pressure,
    .range = strength_range,
    .description = "Shear strength of the set grout: half its compressive strength."};
constexpr Key concentration{.name = "stress_concentration",
                            .kind = &kinds::number,
                            .range = {"1", "1e6"},
                            .description =
                                "Stress in columns over that in the soil. The default is the ratio "
                                "of the moduli, as under a rigid load."};
constexpr std::array treated_keys{&hole_take,      &result,       &spacing,       &pattern,
                                  &thickness,      &soil_modulus, &grout_modulus, &soil_strength,
                                  &grout_strength, &concentration};

}  // namespace

constexpr Key treated_key{.name = "treated_ground",
                          .description = "Estimates for soil that holds set grout.",
                          .keys = treated_keys};

TreatedSection read_treated(Section section) {
  TreatedSection treated;
  section.refuse_together(hole_take, result);
  if (section.has(result)) {
    const RunResult run = read_run(Hdf5Reader(section[result].path())).result;
    if (!completed(run.stop_reason) || run.history.empty())
      section[result].fail("this run did not finish", "Run it again.");
    treated.take = run.history.back().volume;
    treated.radius = run.history.back().radius;
  } else {
    treated.take = section[hole_take].quantity();
  }
  const bool triangular = section[pattern].choice() == "triangular";
  treated.reach = section[spacing].quantity() / std::sqrt(triangular ? 3 : 2);
  treated.ground = TreatedGround::of(treated.take, section[spacing].quantity(), triangular,
                                     section[thickness].quantity());
  if (treated.ground.replacement_ratio > 1) {
    section[spacing].fail(fmt::format("a take of {} is more than all the ground that a hole serves",
                                      display::litres(treated.take)),
                          "Check the spacing and the thickness.");
  }
  treated.soil_modulus = section[soil_modulus].quantity();
  treated.grout_modulus = section[grout_modulus].quantity();
  if (section.has(soil_strength) || section.has(grout_strength))
    treated.strengths = {section[soil_strength].quantity(), section[grout_strength].quantity()};
  treated.stress_concentration = section.optional_quantity(concentration);
  return treated;
}

}  // namespace groutflow::site_file
