#pragma once

#include <vector>

#include "solver/radial/hole_state.hpp"

// How the empty joints of a hole with several take their first grout. That step is inaccurate for
// any joint, and its error fades. So it does not share the hole's pressure, but is solved apart.
namespace groutflow::radial {

/// What is held at the mouth of a joint in its first step.
struct JointStart {
  std::size_t joint = 0;
  Control control = Control::rate;
  double target = 0;
};

/// The pressure in the hole that starts the next empty joint. Infinite if there is none.
double next_start_pressure(const HoleProblem& hole, const HoleState& state);

/// The joints that start in a backward Euler step of that `size`. `pump` is what the pump holds:
/// its mean rate in the step, or its pressure or GIN at the end.
std::vector<JointStart> joint_starts(const HoleProblem& hole, const HoleState& state, double size,
                                     Control control, double pump);

}  // namespace groutflow::radial
