#include <fmt/format.h>

#include <algorithm>

#include <list>
#include "io/case/sections.hpp"
#include "io/text/strings.hpp"
#include "models/grout/mixes.hpp"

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
                        "The time on which the grout's properties depend: the time `elapsed` since "
                        "the run began, or the `age` of each parcel of grout."};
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
                              "The time up to which the grout's properties were measured. A run "
                              "that goes past it warns."};
constexpr Key minimum_aperture{
    .name = "minimum_aperture",
    .kind = &kinds::length,
    .range = {"0 m", "1 m"},
    .description =
        "The grout does not enter a part of the joint that is narrower than this before grouting."};
constexpr Key mix_name_key{.name = "name",
                           .description =
                               "A name for the mix, as a record's mix column gives it. The default "
                               "is its number, from 1."};
constexpr Key after{
    .name = "after",
    .kind = &kinds::volume,
    .range = {"0 L", "1e9 m3"},
    .description =
        "The volume pumped, or else the time, after which the pump changes to this mix. A "
        "record's mix column takes its place."};
constexpr Key after_time{.name = after.name,
                         .kind = &kinds::time,
                         .range = {"0 s", duration_range.high},
                         .description = ""};
const std::array mix_keys{&mix_name_key, &after,      &preset,  &viscosity,  &yield_stress,
                          &consistency,  &flow_index, &density, &valid_until};
const Key mixes{.name = "mixes",
                .description =
                    "A list of up to 50 [later mixes](../guides/stages.md). A property that a mix "
                    "leaves out keeps its value from the mix before.",
                .keys = mix_keys,
                .form = Form::list,
                .overrides = true};
constexpr Key water_cement_ratio{.name = "water_cement_ratio",
                                 .kind = &kinds::number,
                                 .range = {"0.2", "20"},
                                 .description = "Water-cement ratio of the fresh grout, by mass."};
constexpr Key cake_porosity{.name = "cake_porosity",
                            .kind = &kinds::number,
                            .range = {"0.01", "0.95"},
                            .description = "The share of the cake's volume that is water."};
constexpr Key cake_conductivity{.name = "cake_conductivity",
                                .kind = &kinds::speed,
                                .range = {"1e-16 m/s", "1e-2 m/s"},
                                .description = "Hydraulic conductivity of the cake.",
                                .mistaken = "permeability|cake_permeability"};
constexpr std::array filtration_keys{&water_cement_ratio, &cake_porosity, &cake_conductivity};
constexpr Key filtration{
    .name = "filtration",
    .description =
        "[Pressure filtration](../guides/losses.md): water leaves the grout, and its "
        "solids build a cake on each wall. It applies to every mix.",
    .keys = filtration_keys};
const std::array grout_keys{
    &preset,  &viscosity,   &yield_stress,     &consistency,  &flow_index, &clock,     &hose_time,
    &density, &valid_until, &minimum_aperture, &mix_name_key, &mixes,      &filtration};

TimeLaw preset_viscosity(std::string_view name) {
  return std::find_if(grout_presets.begin(), grout_presets.end(),
                      [name](const GroutPreset& one) { return one.name == name; })
      ->viscosity;
}

/// Reads what may differ from one mix to the next.
Grout read_laws(Section& section, bool first) {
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
                 "Give grout.viscosity (such as 25 mPa s), grout.preset or grout.consistency. A "
                 "preset takes no yield stress.");
  }
  // The default must not be written beside a preset that a later mix has replaced.
  if (!section.has(preset) && (first || section.has(yield_stress)))
    grout.yield_stress = read_law(section[yield_stress]);
  return grout;
}

bool is_of_kind(const Field& field, const Kind& kind) {
  try {
    static_cast<void>(read_quantity(field.text(), kind));
    return true;
  } catch (const ValueError&) {
    return false;
  }
}

MixChange read_change(const Field& field, std::size_t mix, const std::vector<MixChange>& earlier) {
  MixChange change{mix, {}, 0};
  if (is_of_kind(field, kinds::time)) {
    change.time = field.as(after_time).quantity();
  } else if (is_of_kind(field, kinds::volume)) {
    change.volume = field.quantity();
  } else {
    field.fail(fmt::format("\"{}\" is neither a volume nor a time", printable(field.text())),
               "Give one with its unit, such as 200 L or 15 min.");
  }
  const auto not_before = [&change](const MixChange& other) {
    return change.volume ? other.volume >= change.volume
                         : !other.volume && other.time >= change.time;
  };
  if (std::ranges::any_of(earlier, not_before))
    field.fail("the mixes are out of order: this is no later than a change listed before it",
               "List the mixes as they are pumped, and count each from the start of the stage.");
  return change;
}

void read_mixes(Section& first, std::vector<std::string>& names, Case& c) {
  const std::vector<Field> entries = first[mixes].items();
  if (entries.size() > most_mixes)
    first[mixes].fail("the list is too long", fmt::format("Give {} mixes at most.", most_mixes));
  std::list<Section> sections;
  for (const Field& entry : entries) {
    Section& before = sections.empty() ? first : sections.back();
    Section& section = sections.emplace_back(entry);
    // These two are read first, so that they are not taken from the mix before.
    Mix mix{read_unique_name(section, mix_name_key, std::to_string(c.mixes.size() + 2), names), {}};
    if (const auto field = section.find(after))
      c.mix_changes.push_back(read_change(*field, c.mixes.size() + 1, c.mix_changes));
    section.inherit(before);
    mix.grout = read_laws(section, false);
    mix.grout.density = section[density].quantity();
    mix.grout.clock = c.grout.clock;
    mix.grout.hose_time = c.grout.hose_time;
    mix.grout.minimum_aperture = c.grout.minimum_aperture;
    section.finish();
    c.mixes.push_back(std::move(mix));
  }
}

Filtration read_filtration(Section section) {
  const Filtration law{section[water_cement_ratio].quantity(), section[cake_porosity].quantity(),
                       section[cake_conductivity].quantity()};
  // The cake grows without bound as the two porosities meet.
  constexpr double least_difference = 0.01;
  if (law.cake_porosity > law.grout_porosity() - least_difference)
    section[cake_porosity].fail(
        fmt::format("the cake must hold less water than the fresh grout, whose porosity is {:.3f}",
                    law.grout_porosity()),
        fmt::format("Give a porosity at least {} under that, or a higher water_cement_ratio.",
                    least_difference));
  section.finish();
  return law;
}

}  // namespace

const Key grout_key{.name = "grout",
                    .description = "The grout. It needs a preset, a viscosity or a consistency.",
                    .keys = grout_keys,
                    .required = true};

std::string read_unique_name(Section& section, const Key& key, std::string otherwise,
                             std::vector<std::string>& taken) {
  const std::optional<Field> field = section.find(key);
  std::string name =
      field ? std::string(trimmed(printable(field->text(), 100))) : std::move(otherwise);
  if (name.empty() || std::ranges::find(taken, canonical_key(name)) != taken.end())
    section.fail(name.empty() ? "the name is empty" : fmt::format("the name \"{}\" is taken", name),
                 "Give each entry a name of its own.");
  taken.push_back(canonical_key(name));
  return name;
}

void read_grout(Section section, Case& c) {
  Grout& grout = c.grout = read_laws(section, true);
  if (section[clock].choice() == "age") {
    grout.clock = Clock::age;
    grout.hose_time = section[hose_time].quantity();
  }
  grout.density = section[density].quantity();
  grout.minimum_aperture = section.optional_quantity(minimum_aperture).value_or(0);
  if (section.has(filtration)) c.filtration = read_filtration(section.section(filtration));
  std::vector<std::string> names;
  if (section.has(mix_name_key)) c.grout_name = read_unique_name(section, mix_name_key, {}, names);
  const std::optional<Field> list = section.find(mixes);
  section.finish();
  if (list) read_mixes(section, names, c);
}

}  // namespace groutflow::case_file
