#pragma once

#include <algorithm>

#include "models/case.hpp"
#include "models/result.hpp"

// The joints of a borehole stage. Each can be seen as a case and a run of its own, so that what is
// written for one fracture can be asked of each. A case without `joints` has its one fracture.
namespace groutflow {

inline constexpr std::size_t most_joints = 200;

/// The number of entries, whatever their counts.
inline std::size_t joint_count(const Case& c) { return std::max<std::size_t>(c.joints.size(), 1); }

/// The case with one joint of that entry alone.
Case joint_case(const Case& c, std::size_t joint);

/// What one joint of that entry showed.
inline const RunResult& joint_run(const RunResult& run, std::size_t joint) {
  return run.joints.empty() ? run : run.joints.at(joint);
}

/// The indices of the joints that grout can enter.
std::vector<std::size_t> admitted_joints(const Case& c);

/// The case of the joint that grout enters first as the pressure rises.
Case first_to_open(const Case& c);

/// Whether `test` holds for the Fracture of any joint that grout can enter.
template <class Test>
bool any_fracture(const Case& c, const Test& test) {
  if (c.joints.empty()) return test(c.fracture);
  return std::ranges::any_of(
      c.joints, [&](const StageJoint& joint) { return c.admits(joint) && test(joint.fracture); });
}

bool any_deforms(const Case& c);
bool any_non_local(const Case& c);
bool any_leak_off(const Case& c);
/// Leak-off or filtration.
bool any_losses(const Case& c);
/// Whether any joint that grout can enter is open before grouting.
bool any_open(const Case& c);

/// The lowest normal stress that is known across an open joint which grout can enter.
std::optional<double> jacking_pressure(const Case& c);

/// The least of `value` over the joints that stop.least_radius looks at: the open ones that grout
/// can enter, or if there are none, the splits that have `started`. Both take a joint's index.
template <class Value, class Started>
double least_of_joints(const Case& c, const Value& value, const Started& started) {
  if (c.joints.empty()) return value(0);
  const bool open = any_open(c);
  double least = infinity;
  for (std::size_t i = 0; i < c.joints.size(); ++i) {
    const StageJoint& joint = c.joints[i];
    if (open ? joint.fracture.aperture > 0 && c.admits(joint) : started(i))
      least = std::min(least, value(i));
  }
  return least < infinity ? least : value(0);
}

/// How far a run has sealed a stage. A joint counts as grouted once grout has entered it.
struct Sealing {
  double least_radius = 0;
  std::optional<double> grouted_share;  ///< of the transmissivity; nothing without an open joint
  std::optional<double> lugeon_before;  ///< these two need the length of the stage
  std::optional<double> lugeon_left;
};

/// For a case with `joints`.
Sealing sealing_of(const Case& c, const RunResult& run);

}  // namespace groutflow
