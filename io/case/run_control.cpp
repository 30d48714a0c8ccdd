#include <algorithm>

#include "io/case/sections.hpp"
#include "models/grout/mixes.hpp"
#include "models/joints.hpp"

// When a run stops, what it stores, and how finely it is solved.
namespace groutflow::case_file {
namespace {

constexpr Range distance_range{"1e-9 m", "100 km"};

constexpr Key time{.name = "time",
                   .kind = &kinds::time,
                   .range = duration_range,
                   .description = "Time since the run began."};
constexpr Key pressure{.name = "pressure",
                       .kind = &kinds::pressure,
                       .range = {pressure_range.low, pressure_range.high},
                       .description = "Pressure at the fracture's mouth."};
constexpr Key volume{.name = "volume",
                     .kind = &kinds::volume,
                     .range = {"1e-9 L", "1e9 m3"},
                     .description = "Injected volume."};
constexpr Key radius{.name = "radius",
                     .kind = &kinds::length,
                     .range = distance_range,
                     .description =
                         "Radius of the front, from the axis of the hole; of several joints, the "
                         "greatest. In a plane, that of a "
                         "disc with any one hole's share of the grouted area."};
constexpr Key least_radius{
    .name = "least_radius",
    .kind = &kinds::length,
    .range = distance_range,
    .description =
        "Radius of the front in the narrowest joint that takes grout. Every open joint that grout "
        "can enter is then grouted at least this far."};
constexpr Key gin{.name = "gin",
                  .kind = &kinds::gin,
                  .range = gin_range,
                  .description =
                      "Pressure times take, when it first reaches this value. In bar L/m it "
                      "needs borehole.stage_length."};
constexpr Key rate{.name = "rate",
                   .kind = &kinds::rate,
                   .range = rate_range,
                   .description =
                       "Refusal criterion: stop when the rate is below this while the pressure or "
                       "the GIN is at its limit. A low rate does not count during a pause or a "
                       "rising ramp, or while the rate is rising."};
constexpr Key rate_duration{.name = "rate_duration",
                            .kind = &kinds::time,
                            .range = {"0 s", duration_range.high},
                            .fallback = "0 s",
                            .applies = "with stop.rate",
                            .description = "How long the rate must stay under stop.rate."};
constexpr Key penetration{
    .name = "penetration",
    .kind = &kinds::number,
    .range = {"1e-6", "0.999999"},
    .description =
        "Fraction (0.9 or 90 %) of the distance from the wall at which the grout would come to "
        "rest under the pump's limits. It needs a constant yield stress."};
constexpr Key uplift{.name = "uplift",
                     .kind = &kinds::number,
                     .range = {"1e-6", "10"},
                     .description =
                         "Uplift force as a fraction (0.8 or 80 %) of the weight of the cone "
                         "above, for the most critical body of grout or group of them. It needs "
                         "ground.depth and ground.density."};
constexpr Key heave{
    .name = "heave",
    .kind = &kinds::length,
    .range = {"1e-9 m", "10 m"},
    .description =
        "Greatest rise anywhere on the surface. It needs ground.depth and ground.density."};
constexpr Key opening{.name = "opening",
                      .kind = &kinds::length,
                      .range = {"1e-9 m", "10 m"},
                      .description = "Growth of the aperture at any hole."};
constexpr Key jacking{
    .name = "jacking",
    .choices = "true|false",
    .description = "Stop when the pressure in an open joint reaches the normal stress."};
constexpr std::array stop_keys{&time,    &pressure,      &volume,      &radius, &gin,
                               &rate,    &rate_duration, &penetration, &uplift, &heave,
                               &opening, &jacking,       &least_radius};

constexpr Key probes{
    .name = "probes",
    .kind = &kinds::length,
    .range = distance_range,
    .description = "Up to 1000 radii at which pressure and aperture are recorded at every step.",
    .form = Form::list};
constexpr Key times{
    .name = "times",
    .kind = &kinds::time,
    .range = {duration_range.low, duration_range.high, true},
    .description = "Up to 1000 times at which profiles are stored, besides the snapshots.",
    .form = Form::list};
constexpr Key snapshots{
    .name = "snapshots",
    .kind = &kinds::number,
    .range = {"0", "1000"},
    .fallback = "20",
    .description = "Number of profiles spread over the run. The last state is always stored."};
constexpr std::array output_keys{&probes, &times, &snapshots};

constexpr Key cells{
    .name = "cells",
    .kind = &kinds::number,
    .range = {"4", "20000"},
    .fallback = "32",
    .description =
        "Cells between the hole and the front. The default changes to 24 in a bed, 16 for "
        "walls that cannot move, and 40 for any grout that changes with its age. "
        "An elastic fracture takes 1000 at most."};
constexpr Key adapt{.name = "adapt",
                    .choices = "true|false",
                    .fallback = "true",
                    .description =
                        "Whether the cells of a radial run are doubled until its estimated error "
                        "is small. The default is false if cells is given."};
constexpr Key refinement{
    .name = "refinement",
    .kind = &kinds::number,
    .range = {"1", "8"},
    .fallback = "1",
    .description = "Divides the cells and the time steps by this factor, to check convergence."};
constexpr Key tolerance{.name = "tolerance",
                        .kind = &kinds::number,
                        .range = {"1e-10", "0.01"},
                        .fallback = "1e-4",
                        .description =
                            "Relative error allowed in one time step of a radial run. In a plane, "
                            "the tolerance of Newton's method."};
constexpr Key newton{
    .name = "newton",
    .choices = "builtin|snes",
    .description =
        "Which implementation of Newton's method a radial run uses. The default is the built-in "
        "one, unless a PETSc option addresses SNES, KSP or PC."};
constexpr std::array numerics_keys{&cells, &adapt, &tolerance, &refinement, &newton};

std::vector<Field> short_list(const std::optional<Field>& list) {
  if (!list) return {};
  std::vector<Field> items = list->items();
  if (items.size() > 1000) list->fail("the list is too long", "Give 1000 values at most.");
  return items;
}

}  // namespace

constexpr Key stop_key{.name = "stop",
                       .description = "Stop criteria. The run ends when the first of them is met.",
                       .keys = stop_keys};
constexpr Key output_key{
    .name = "output", .description = "What the result file holds.", .keys = output_keys};
constexpr Key numerics_key{.name = "numerics",
                           .description =
                               "The mesh and the time steps. The defaults give the accuracy that "
                               "`groutflow verify` checks.",
                           .keys = numerics_keys};

Stops read_stops(Section section, const Borehole& borehole) {
  Stops stops;
  stops.time = section.optional_quantity(time);
  stops.pressure = section.optional_quantity(pressure);
  stops.volume = section.optional_quantity(volume);
  const auto beyond_hole = [&](const Key& key) {
    const std::optional<double> value = section.optional_quantity(key);
    if (value.value_or(infinity) <= borehole.radius * (1 + 1e-9))
      section[key].fail("this lies within the borehole", "Give a radius above borehole.radius.");
    return value;
  };
  stops.radius = beyond_hole(radius);
  stops.least_radius = beyond_hole(least_radius);
  if (const auto field = section.find(gin)) stops.gin = read_gin(*field, borehole.stage_length);
  stops.rate = section.optional_quantity(rate);
  if (stops.rate) stops.rate_duration = section[rate_duration].quantity();
  stops.penetration = section.optional_quantity(penetration);
  stops.uplift = section.optional_quantity(uplift);
  stops.heave = section.optional_quantity(heave);
  stops.opening = section.optional_quantity(opening);
  if (const auto field = section.find(jacking)) stops.jacking = field->choice() == "true";
  section.finish();
  return stops;
}

Output read_output(Section section, const Borehole& borehole) {
  Output output;
  for (const Field& probe : short_list(section.find(probes))) {
    if (output.probes.emplace_back(probe.quantity()) < borehole.radius * (1 - 1e-12)) {
      probe.fail("this probe lies within the borehole",
                 "Give a radius of borehole.radius or more.");
    }
  }
  for (const Field& one : short_list(section.find(times))) output.times.push_back(one.quantity());
  std::sort(output.times.begin(), output.times.end());
  output.snapshots = section[snapshots].integer();
  return output;
}

Numerics read_numerics(Section section, const Case& c) {
  Key count = cells;
  const auto stays_shut = [&c](std::size_t joint) { return joint_case(c, joint).stays_shut(); };
  if (!any_non_local(c)) count.fallback = "24";
  if (std::ranges::all_of(admitted_joints(c), stays_shut)) count.fallback = "16";
  if (any_mix(c, [](const Grout& grout) { return grout.varies_with_age(); })) count.fallback = "40";
  Key repeat = adapt;
  if (section.has(cells)) repeat.fallback = "false";
  Numerics numerics{section[count].integer(), section[tolerance].quantity(), std::nullopt,
                    section[repeat].choice() == "true", section[refinement].integer()};
  if (const auto field = section.find(newton)) {
    numerics.snes = field->choice() == "snes";
    numerics.petsc_options = numerics.snes;
  }
  return numerics;
}

}  // namespace groutflow::case_file
