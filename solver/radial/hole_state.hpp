#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "solver/radial/fallbacks.hpp"
#include "solver/radial/state.hpp"

// The hole, and the joints that share its pressure. A case with one fracture has one joint.
namespace groutflow::radial {

struct HoleProblem {
  /// `joint_cases` are joint_cases_of(c), and must outlive this.
  HoleProblem(const Case& c, const std::vector<Case>& joint_cases, double first_flow);

  const Case& definition;
  double start;                            ///< when grout first enters
  std::optional<double> stop_penetration;  ///< m
  std::vector<Problem> joints;
  FallbackCounts fallbacks;

  [[nodiscard]] bool several() const { return joints.size() > 1; }
  /// The highest pressure and GIN ceilings of the pumping that is not over at `time`, in a case
  /// with filtration.
  [[nodiscard]] Ceilings highest_ceilings_from(double time) const;

 private:
  std::vector<std::pair<double, Ceilings>> highest_ceilings_;  ///< by the end of each period
};

/// The case of each joint, without the pump, which only the hole needs.
std::vector<Case> joint_cases_of(const Case& c);

/// The values at one time that the event functions and the stop criteria read.
struct Reading {
  double time = 0;
  double pressure = 0;     ///< in the hole, above atmospheric
  double rate = 0;         ///< of all joints together
  double volume = 0;       ///< likewise
  double penetration = 0;  ///< the greatest
  double least_penetration = 0;
  GroundResponse ground;  ///< kept only where a stop needs it
  double channel = 1;     ///< the greatest NodeLoss::channel of any joint
  double bulb = 0;        ///< the least bulb_measure() of any
};

struct HoleState {
  Moment now;
  Reading reading;
  std::vector<State> joints;

  /// Moves the clocks by a rounding, to a forced time.
  void set_time(double time);
};

/// A hole whose joints hold no grout.
HoleState empty_hole(const HoleProblem& hole, double time);

/// The reading of a state's joints under the hole's `pressure`.
Reading reading_of(const HoleProblem& hole, const HoleState& state, double pressure);

/// The sum over all joints of `value`, which takes a joint's State.
template <class Value>
double total(const HoleProblem& hole, const HoleState& state, const Value& value) {
  double sum = 0;
  for (std::size_t i = 0; i < hole.joints.size(); ++i)
    sum += hole.joints[i].count * value(state.joints[i]);
  return sum;
}

/// What all joints together do to the ground. `own` is what each does, and `rings` are the opened
/// rings of them all, with each joint's count in their volumes.
GroundResponse summed_ground(const HoleProblem& hole, const std::vector<GroundResponse>& own,
                             const std::vector<OpenedRing>& rings);

/// Adds the rings of `count` equal joints to `all`.
void add_rings(const std::vector<OpenedRing>& rings, double count, std::vector<OpenedRing>& all);

/// The time so far times the fastest relative growth of a volume or of the area. It is near 1 while
/// the grout spreads freely and falls to 0 as it comes to rest.
double activity(const Problem& problem, const State& state);
/// The greatest of any joint, on the hole's clock.
double activity(const HoleProblem& hole, const HoleState& state);

/// Whether the fracture is a crack that reaches less than one hole radius from the hole's wall.
bool stalled_at_hole(const Problem& problem, const State& state);

}  // namespace groutflow::radial
