#pragma once

#include "solver/planar/step.hpp"

// When each hole is pumped, and how hard.
namespace groutflow::planar {

Supply supply_of(const Well& well, const HoleState& hole, double time, double size);

/// One hole's pump, in a step.
struct PumpInStep {
  const Well& well;
  const HoleState& from;
  Supply supply;
  double size = 0;
  double pressure_scale = 0;
  double volume_scale = 0;

  /// The control to try first.
  [[nodiscard]] Control first_control() const;
  /// The control that the pump must change to at a solution, or `current` if that still holds.
  [[nodiscard]] Control needed_control(Control current, double pressure,
                                       double volume_change) const;
  /// Gives the `hole` the solution of a step that ends at `time`.
  void record(Control control, double pressure, double rate, double volume_change, double time,
              HoleState& hole) const;

 private:
  /// The rate is the mean over the step.
  [[nodiscard]] Ceilings ceilings() const;
};

PumpInStep pump_in(const Step& step, std::size_t hole);

/// Starts the holes that are due, and ends those whose time is over. Collective.
void update_wells(const Domain& domain, State& state);

/// The next time at which a pump starts, ends or changes. Collective.
double next_pump_time(const Domain& domain, const State& state);

/// The longest step that the pumps' ramps and first instants allow.
double longest_pump_step(const Domain& domain, const State& state);

/// Ends a hole's pumping. If the hole was activated, this marks a discontinuity, so the next step
/// is a short one by backward Euler.
void finish(State& state, std::size_t hole, StopReason reason);

}  // namespace groutflow::planar
