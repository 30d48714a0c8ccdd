#include "io/case/unused_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/map/aperture_map.hpp"
#include "io/text/quantity.hpp"
#include "io/text/strings.hpp"
#include "models/grout/mixes.hpp"
#include "models/joints.hpp"

namespace groutflow {
namespace {

/// The value of a valid key, if the document has it.
std::optional<double> value_of(const YamlNode& document, std::string_view path, const Kind& kind) {
  const YamlNode* node = find_path(document, path);
  return node != nullptr ? std::optional(read_quantity(node->text, kind)) : std::nullopt;
}

void check_record(UnusedKeys& unused, const RecordSettings& record, const YamlNode& given) {
  const YamlNode* section = given.find("record");
  if (section == nullptr || record.drive) return;
  // With `drive: none` the user has said that the section is kept for compare and fit.
  if (section->find("drive") != nullptr) return;
  if (!record.file.empty()) {
    unused.add("record.points", "no record drives the pump. Give record.drive.");
    return;
  }
  for (const YamlNode& entry : section->children) {
    unused.add("record." + entry.key,
               "there is no record. Name one, or give record.drive: none if the key is kept for "
               "compare and fit.");
  }
}

void check_ground(UnusedKeys& unused, const CaseFile& file) {
  const Case& c = file.definition;
  if (!c.plane || c.plane->dip == 0)
    unused.add("ground.water_density", "the water's weight acts only along a plane.dip.");

  if (!c.ground.influence_radius)
    unused.add("ground.water_viscosity",
               "it is for displaced water. Give ground.influence_radius.");
  if (!any_open(c)) unused.add("ground.influence_radius", "a split displaces no water.");

  // For a rigid joint with no design limits, giving ground.dip or ground.stress_ratio makes the
  // reader derive the normal stress, so neither key is unused.
  if (!any_deforms(c) && !c.limits) return;
  const double dip = value_of(file.resolved, "ground.dip", kinds::angle).value_or(0);
  const double ratio = value_of(file.resolved, "ground.stress_ratio", kinds::number).value_or(1);
  if (dip > 0 && ratio == 1) {
    unused.add("ground.dip",
               "with a ground.stress_ratio of 1, the stress is the same at any dip. Only plane.dip "
               "tilts the flow.");
  }
  if (dip == 0 && ratio != 1)
    unused.add("ground.stress_ratio", "a level fracture bears the weight alone. Give ground.dip.");
}

void check_walls_and_grout(UnusedKeys& unused, const Case& c) {
  if (!any_deforms(c)) {
    for (const char* key : {"stop.heave", "stop.opening"}) {
      unused.add(key,
                 "a rigid joint does not open, so this stop is never met. Give another "
                 "fracture.model, or use stop.uplift or stop.jacking.");
    }
  }
  if (c.grout.hose_time > 0 &&
      !any_mix(c, [](const Grout& one) { return !one.steady() || one.valid_until; }))
    unused.add("grout.hose_time", "the grout does not change with its age. Give it a time law.");
}

void check_joints(UnusedKeys& unused, const Case& c, const YamlNode& given) {
  if (c.joints.size() > 1)
    unused.add("numerics.newton", "several joints are always solved by the built-in iteration.");
  const YamlNode* joints = find_path(given, "fracture.joints");
  if (joints == nullptr || joints->type != YamlNode::Type::list) return;
  const auto all_give = [joints](std::string_view key) {
    return std::ranges::all_of(joints->children, [key](const YamlNode& joint) {
      return joint.find(key) != nullptr || (key == "aperture" && joint.find("lugeon") != nullptr);
    });
  };
  for (const YamlNode& entry : given.find("fracture")->children) {
    if (all_give(entry.key)) unused.add("fracture." + entry.key, "every joint gives its own.");
  }
  if (all_give("normal_stress")) unused.add("ground.normal_stress", "every joint gives its own.");
}

void check_pauses(UnusedKeys& unused, const Injection& injection, std::string_view path) {
  for (std::size_t i = 0; i < injection.stages.size(); ++i) {
    const Ramp& rate = injection.stages[i].rate;
    if (rate.from != 0 || rate.to != 0) continue;
    for (const char* key : {"pressure", "gin"}) {
      unused.add(fmt::format("{}.stages[{}].{}", path, i, key),
                 "the stage is a pause, in which the hole is shut. To hold a limit, give a rate "
                 "above zero.");
    }
  }
}

void check_holes(UnusedKeys& unused, const Plane& plane, bool replays) {
  const std::vector<Hole>& holes = plane.holes;
  if (std::ranges::all_of(holes, [](const Hole& hole) { return hole.injection.has_value(); }))
    unused.add(replays ? "record.drive" : "injection", "every hole has its own injection.");
  if (std::ranges::all_of(holes, [](const Hole& hole) { return hole.stop.has_value(); })) {
    for (const char* key : {"pressure", "volume", "gin", "rate", "rate_duration"})
      unused.add(fmt::format("stop.{}", key),
                 "every hole has its own stops, which replace it. Give it among those.");
  }
  if (holes.size() == 1 && plane.in_turn) unused.add("plane.order", "there is only one hole.");
  for (std::size_t i = 0; i < holes.size(); ++i) {
    if (const std::optional<Injection>& own = holes[i].injection)
      check_pauses(unused, *own, fmt::format("plane.holes[{}].injection", i));
  }
}

void check_plane(UnusedKeys& unused, const YamlNode& resolved) {
  for (const char* key : {"numerics.cells", "numerics.adapt", "numerics.newton"})
    unused.add(key, "it is for radial runs. In a plane, plane.cell sets the grid.");
  if (value_of(resolved, "plane.roughness.sigma", kinds::number) == 0)
    unused.add("plane.roughness.seed", "with a sigma of 0 the joint is even.");
  const YamlNode* map = find_path(resolved, "plane.map.file");
  if (map != nullptr && !is_hdf5_map(map->text))
    unused.add("plane.map.dataset", "the map is a text grid, which has no datasets.");
}

void check_limits(UnusedKeys& unused, const Case& c, const DesignLimits& limits,
                  const YamlNode& given) {
  const char* list = find_path(given, "limits.heed") != nullptr ? "limits.heed" : "limits.criteria";
  const StageLimits chosen{{}, {}, limits.caution};
  if (!chosen.heeds(Hazard::uplift)) {
    for (const char* key : {"limits.k1", "limits.joint_class", "limits.spread"})
      unused.add(key, fmt::format("{} leaves out uplift.", list));
  }
  if (!chosen.heeds(Hazard::joint_growth)) {
    for (const char* key : {"limits.half_length", "limits.toughness"})
      unused.add(key, fmt::format("{} leaves out joint_growth.", list));
  }

  // In the order of `hazards`.
  const std::array known{c.ground.overburden().has_value(), limits.half_length.has_value(),
                         any_open(c)};
  constexpr std::array needs{"ground.depth and ground.density",
                             "limits.half_length and limits.toughness", "an open joint"};
  if (std::ranges::count(known, true) == 0) {
    unused.add("limits", fmt::format("the limits of a split need {}, or {}.", needs[0], needs[1]));
    return;
  }
  for (std::size_t i = 0; i < hazards.size() && find_path(given, list) != nullptr; ++i) {
    if (chosen.heeds(hazards.at(i)) && !known.at(i))
      unused.add(list, fmt::format("its entry {} needs {}.", name(hazards.at(i)), needs.at(i)));
  }
}

}  // namespace

void UnusedKeys::add(std::string_view path, std::string_view reason) {
  const YamlNode* node = find_path(document_, path);
  if (node == nullptr) return;
  // The first line of an error names the place and the key.
  const InputError as_error(node->key_where, path, fmt::format("this has no effect: {}", reason),
                            "");
  warnings_.emplace_back(split(as_error.what(), '\n').front());
}

std::vector<std::string> unused_key_warnings(const CaseFile& file, const YamlNode& given) {
  const Case& c = file.definition;
  const bool replays = file.record.drive.has_value();
  UnusedKeys unused(given);
  check_ground(unused, file);
  check_walls_and_grout(unused, c);
  check_joints(unused, c, given);
  if (!replays) check_pauses(unused, c.injection, "injection");
  if (c.plane) {
    check_plane(unused, file.resolved);
    check_holes(unused, *c.plane, replays);
  }
  if (c.limits) check_limits(unused, c, *c.limits, given);
  check_record(unused, file.record, given);
  return unused.warnings();
}

}  // namespace groutflow
