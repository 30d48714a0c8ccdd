#pragma once

#include "solver/control/low_rate.hpp"
#include "solver/control/stops.hpp"
#include "solver/radial/stepper.hpp"

// Puts a radial state into the terms of solver/control.
namespace groutflow::radial {

control::StopCriteria stop_criteria(const HoleProblem& hole, const Reading& now);

/// Whether filter cakes that have met will stay so. Walls that deform can be lifted off them, by a
/// pump that holds its rate or has a higher ceiling to come.
bool clogs_for_good(const HoleProblem& hole, const PumpPeriod& period, Control control,
                    double time);

control::PumpStatus pump_status(const HoleProblem& hole, const PumpPeriod& period, Control control,
                                double time);

/// The event functions of one step.
struct EventFunctions {
  const HoleProblem& hole;
  const PumpPeriod& period;
  Control control = Control::rate;

  // As the step began:
  double start_time = 0;
  double start_rate = 0;
  bool after_discontinuity = false;
  bool rate_is_low = false;  ///< the timer of stop.rate is running
  bool has_jacked = false;

  double rate_scale = 0;  ///< rates far below this are rounding errors
  double next_mix_take = infinity;
  double next_start_pressure = infinity;  ///< of a joint that is still empty

  [[nodiscard]] control::Events at(const Reading& reading) const;
};

}  // namespace groutflow::radial
