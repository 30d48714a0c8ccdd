#include "models/joints.hpp"

#include <cmath>

#include "models/design/water_test.hpp"

namespace groutflow {
namespace {

/// A joint and the ground round it, without the grout and the pump, which can be long.
Case ground_of(const Case& c, const StageJoint& joint) {
  Case alone;
  alone.borehole = c.borehole;
  alone.ground = c.ground;
  alone.fracture = joint.fracture;
  if (joint.normal_stress) alone.ground.normal_stress = joint.normal_stress;
  return alone;
}

}  // namespace

double Case::lowest_of_joints(bool with_strength) const {
  double lowest = infinity;
  for (const StageJoint& joint : joints) {
    if (!admits(joint)) continue;
    // No normal stress is under the water's pressure, so an open joint has the lowest.
    if (joint.fracture.aperture > 0) return ground.water_pressure;
    const Case alone = ground_of(*this, joint);
    lowest = std::min(lowest, with_strength ? alone.breakdown_pressure() : alone.entry_pressure());
  }
  return lowest;
}

Case joint_case(const Case& c, std::size_t joint) {
  Case alone = c;
  if (c.joints.empty()) return alone;
  const Case own = ground_of(c, c.joints.at(joint));
  alone.joints = std::vector<StageJoint>();
  alone.fracture = own.fracture;
  alone.ground = own.ground;
  return alone;
}

std::vector<std::size_t> admitted_joints(const Case& c) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < joint_count(c); ++i) {
    if (c.joints.empty() || c.admits(c.joints[i])) indices.push_back(i);
  }
  return indices;
}

Case first_to_open(const Case& c) {
  if (c.joints.empty()) return c;
  const std::vector<std::size_t> admitted = admitted_joints(c);
  const auto breakdown = [&c](std::size_t i) {
    return ground_of(c, c.joints[i]).breakdown_pressure();
  };
  return joint_case(c, admitted.empty() ? 0 : std::ranges::min(admitted, {}, breakdown));
}

bool any_deforms(const Case& c) {
  return any_fracture(c, [](const Fracture& one) { return one.deforms(); });
}

bool any_non_local(const Case& c) {
  return any_fracture(c, [](const Fracture& one) { return one.non_local(); });
}

bool any_leak_off(const Case& c) {
  return any_fracture(c, [](const Fracture& one) { return one.leak_off > 0; });
}

bool any_losses(const Case& c) { return c.filtration || any_leak_off(c); }

bool any_open(const Case& c) {
  return any_fracture(c, [](const Fracture& one) { return one.aperture > 0; });
}

std::optional<double> jacking_pressure(const Case& c) {
  if (c.joints.empty()) return c.splits() ? std::nullopt : c.ground.normal_stress;
  double lowest = infinity;
  for (const StageJoint& joint : c.joints) {
    if (joint.fracture.aperture > 0 && c.admits(joint))
      lowest =
          std::min(lowest, joint.normal_stress.value_or(c.ground.normal_stress.value_or(infinity)));
  }
  return lowest < infinity ? std::optional(lowest) : std::nullopt;
}

Sealing sealing_of(const Case& c, const RunResult& run) {
  const auto last = [&run](std::size_t i) -> const Sample& {
    return joint_run(run, i).history.back();
  };
  const auto grouted = [&last](std::size_t i) { return last(i).volume > 0; };
  Sealing sealing;
  sealing.least_radius = least_of_joints(
      c, [&last](std::size_t i) { return last(i).radius; }, grouted);
  // By the cubic law, a joint's transmissivity goes with the cube of its aperture.
  double cubes = 0;
  double cubes_left = 0;
  for (std::size_t i = 0; i < c.joints.size(); ++i) {
    const double own = c.joints[i].count * std::pow(c.joints[i].fracture.aperture, 3);
    cubes += own;
    if (!grouted(i)) cubes_left += own;
  }
  if (cubes == 0) return sealing;
  sealing.grouted_share = 1 - cubes_left / cubes;
  if (const std::optional<double> length = c.borehole.stage_length) {
    const double cube_per_lugeon = std::pow(hydraulic_aperture(1, *length), 3);
    sealing.lugeon_before = cubes / cube_per_lugeon;
    sealing.lugeon_left = cubes_left / cube_per_lugeon;
  }
  return sealing;
}

}  // namespace groutflow
