#include "solver/radial/joint_start.hpp"

#include <algorithm>
#include <cmath>

#include "solver/radial/first_guess.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

/// A joint's breakdown pressure, raised by a fraction.
double breakdown(const Problem& joint, double margin) {
  return joint.admitted ? joint.definition.breakdown_pressure() * (1 + margin) : infinity;
}

/// Shares a rate among empty joints, as their first guesses would take it at one pressure.
std::vector<JointStart> shared_rate(const HoleProblem& hole, double size, double rate) {
  const double lowest = hole.definition.breakdown_pressure();
  std::vector<JointStart> starts;
  const auto surplus = [&](double drive) {
    starts.clear();
    double sum = 0;
    for (std::size_t i = 0; i < hole.joints.size(); ++i) {
      const Problem& joint = hole.joints[i];
      const double margin = joint.definition.cracks() ? tuning::start_margin : 0;
      if (lowest + drive <= breakdown(joint, margin)) continue;
      // There is no guess where the pressure would open the ground without bound.
      const std::optional<Solution> guess =
          first_guess(joint, size, Control::pressure, lowest + drive);
      const double own = std::min(guess ? guess->front().flow : infinity, 1e3 * rate);
      if (own > 0) starts.push_back({i, Control::rate, own});
      sum += joint.count * own;
    }
    return std::log(std::max(sum / rate, 1e-30));
  };
  const std::optional<double> drive = root_of_increasing(surplus, 1e3, 1e-2);
  if (!drive) return {};
  const double excess = std::exp(surplus(*drive));
  for (JointStart& start : starts) start.target /= excess;
  return starts;
}

}  // namespace

double next_start_pressure(const HoleProblem& hole, const HoleState& state) {
  double lowest = infinity;
  for (std::size_t i = 0; i < hole.joints.size(); ++i) {
    if (state.joints[i].volume() == 0)
      lowest = std::min(lowest, breakdown(hole.joints[i], tuning::start_margin));
  }
  return lowest;
}

std::vector<JointStart> joint_starts(const HoleProblem& hole, const HoleState& state, double size,
                                     Control control, double pump) {
  const bool empty = state.reading.volume == 0;
  if (control == Control::closed || pump <= 0) return {};
  if (empty && control == Control::rate) return shared_rate(hole, size, pump);

  const double pressure = control == Control::pressure ? pump : state.reading.pressure;
  double rate = tuning::first_volume * std::pow(hole.definition.borehole.radius, 3) / size;
  // However many start, they leave nearly all of a set rate to the others.
  if (control == Control::rate)
    rate = std::min(rate, 1e-3 * pump / total(hole, state, [](const State&) { return 1.0; }));
  std::vector<JointStart> starts;
  for (std::size_t i = 0; i < hole.joints.size(); ++i) {
    const Problem& joint = hole.joints[i];
    if (state.joints[i].volume() > 0) continue;
    const bool first = empty && breakdown(joint, 0) <= hole.definition.breakdown_pressure();
    if (first || (empty && pressure > breakdown(joint, tuning::clear_start_margin))) {
      starts.push_back({i, Control::pressure, pressure});
    } else if (!empty && pressure > breakdown(joint, tuning::start_margin / 2)) {
      starts.push_back({i, Control::rate, rate});
    }
  }
  return starts;
}

}  // namespace groutflow::radial
