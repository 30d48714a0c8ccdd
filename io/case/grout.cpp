#include <fmt/core.h>

#include <algorithm>

#include "io/case/sections.hpp"

namespace groutflow::case_file {
namespace {

constexpr Range viscosity_range{"1e-30 Pa s", "1e12 Pa s"};

constexpr Key preset{.name = "preset",
                     .choices = "cs-1:1|cs-2:1|cs-3:1",
                     .description =
                         "A Newtonian cement-silicate grout of Zhang et al., by volume "
                         "ratio, in place of the viscosity."};
const Key viscosity{.name = "viscosity",
                    .kind = &kinds::viscosity,
                    .range = viscosity_range,
                    .description =
                        "Viscosity (plastic viscosity, with a yield stress): a "
                        "constant or a time law.",
                    .keys = law_keys,
                    .mistaken = "plastic_viscosity|wc_ratio|water_cement_ratio|marsh_time"};
const Key yield_stress{.name = "yield_stress",
                       .kind = &kinds::stress,
                       .range = {"1e-30 Pa", "1e8 Pa", true},
                       .fallback = "0 Pa",
                       .description = "Yield stress: a constant or a time law.",
                       .keys = law_keys,
                       .mistaken = "cohesion|yield_point|yield_value|tau0"};
constexpr Kind any_consistency{"consistency", kinds::viscosity.dimension, "Pa s^n"};
const Key consistency{
    .name = "consistency",
    .kind = &any_consistency,
    .range = viscosity_range,
    .description =
        "Consistency of a power-law or Herschel-Bulkley grout, in place of the viscosity: a "
        "constant or a time law. The power in its unit is the flow index, or the letter n.",
    .keys = law_keys};
constexpr Key flow_index{.name = "flow_index",
                         .kind = &kinds::number,
                         .range = {"0.1", "2"},
                         .applies = "with a consistency",
                         .description = "Flow index n. Under 1, the grout thins with shear."};
constexpr Key clock{.name = "clock",
                    .choices = "elapsed|age",
                    .fallback = "elapsed",
                    .description =
                        "What the time in the laws counts: `elapsed` since the run "
                        "began, or each parcel's `age`."};
constexpr Key hose_time{.name = "hose_time",
                        .kind = &kinds::time,
                        .range = {"0 s", "1e6 s"},
                        .fallback = "0 s",
                        .applies = "to clock: age",
                        .description = "Time from the mixer to the fracture, added to every age."};
constexpr Key density{
    .name = "density",
    .kind = &kinds::density,
    .range = {"100 kg/m3", "10000 kg/m3"},
    .fallback = "1500 kg/m3",
    .description = "Density of the grout, for its weight and the checks of laminar flow."};
constexpr Key valid_until{.name = "valid_until",
                          .kind = &kinds::time,
                          .range = duration_range,
                          .description =
                              "Where the grout's measured curves end: a run that "
                              "outlives them warns."};
constexpr Key minimum_aperture{
    .name = "minimum_aperture",
    .kind = &kinds::length,
    .range = {"0 m", "1 m"},
    .description =
        "The grout does not enter a part of the joint that is narrower than this before grouting."};
constexpr std::array grout_keys{&preset,      &viscosity,       &yield_stress, &consistency,
                                &flow_index,  &clock,           &hose_time,    &density,
                                &valid_until, &minimum_aperture};

TimeLaw preset_viscosity(std::string_view name) {
  return std::find_if(grout_presets.begin(), grout_presets.end(),
                      [name](const GroutPreset& one) { return one.name == name; })
      ->viscosity;
}

}  // namespace

constexpr Key grout_key{
    .name = "grout",
    .description = "The grout. It needs a preset, a viscosity or a consistency.",
    .keys = grout_keys};

Grout read_grout(Section section) {
  for (const Key* other : {&viscosity, &consistency, &yield_stress}) {
    section.refuse_together(preset, *other);
  }
  section.refuse_together(viscosity, consistency);

  Grout grout;
  grout.valid_until = section.optional_quantity(valid_until);
  const auto read_law = [&grout](const Field& field) {
    auto [law, end] = read_time_law(field);
    if (end) grout.valid_until = std::min(*end, grout.valid_until.value_or(infinity));
    return law;
  };
  if (section.has(preset)) {
    grout.consistency = preset_viscosity(section[preset].choice());
  } else if (section.has(consistency)) {
    grout.flow_index = section[flow_index].quantity();
    const std::string name = fmt::format("consistency for a flow_index of {}", grout.flow_index);
    const std::string unit = fmt::format("Pa s^{}", grout.flow_index);
    const Kind kind{name, {-1, 1, grout.flow_index - 2}, unit};
    grout.consistency = read_law(section[consistency].as(kind));
  } else if (section.has(viscosity)) {
    grout.consistency = read_law(section[viscosity]);
  } else {
    section.fail("the grout has no viscosity",
                 "Give grout.viscosity (such as 25 mPa s), grout.preset or grout.consistency.");
  }
  if (!section.has(preset)) grout.yield_stress = read_law(section[yield_stress]);
  if (section[clock].choice() == "age") {
    grout.clock = Clock::age;
    grout.hose_time = section[hose_time].quantity();
  }
  grout.density = section[density].quantity();
  grout.minimum_aperture = section.optional_quantity(minimum_aperture).value_or(0);
  section.finish();
  return grout;
}

}  // namespace groutflow::case_file
