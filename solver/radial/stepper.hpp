#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/radial/newton.hpp"
#include "solver/radial/tableau.hpp"

namespace groutflow::radial {

/// The values at one time that the event functions and the stop criteria read.
struct Reading {
  double time = 0;
  double pressure = 0;  ///< at the hole's wall, above atmospheric
  double rate = 0;
  double volume = 0;
  double penetration = 0;
  GroundResponse ground;
};

Reading reading_of(const Problem& problem, const State& state);

/// The time so far times the fastest relative growth of a volume or of the area. It is near 1 while
/// the grout spreads freely and falls to 0 as it comes to rest.
double activity(const Problem& problem, const State& state);

/// Whether the fracture is a crack that reaches less than one hole radius from the hole's wall.
bool stalled_at_hole(const Problem& problem, const State& state);

struct Step {
  State end;
  double size = 0;   ///< s
  double error = 0;  ///< relative
  int error_order = 1;
  double plug_flow = 0;
  std::vector<Reading> inside;  ///< at the Runge-Kutta stages before the last
};

/// Takes single time steps. It changes nothing until accept(), so steps can be tried freely.
class Stepper {
 public:
  Stepper(Problem& problem, Newton& newton);

  /// Tries a step by ESDIRK, or by backward Euler after a discontinuity, near rest, or as a
  /// fallback. Returns nothing if a Runge-Kutta stage does not converge.
  std::optional<Step> attempt(double size, const PumpPeriod& period, Control control);

  void accept(Step step);

  /// Marks a discontinuity in the pump or the solution. The next step does not use the present
  /// rates.
  void mark_discontinuity();

  [[nodiscard]] bool after_discontinuity() const { return after_discontinuity_; }
  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  struct Known {
    double time = 0;  ///< since the last discontinuity
    Solution solution;
  };

  std::optional<Step> integrate(const Tableau& method, double size, const PumpPeriod& period,
                                Control control);
  bool solve(const RungeKuttaStage& stage, Solution& solution, std::vector<NodeOutcome>& outcome);
  [[nodiscard]] bool overshoots_rest(const Step& step) const;
  [[nodiscard]] std::optional<Solution> guess(const RungeKuttaStage& stage,
                                              const std::vector<Known>& known) const;

  Problem& problem_;
  Newton& newton_;
  State state_;
  std::optional<Known> previous_;

  bool after_discontinuity_ = true;
  std::string failure_;
};

}  // namespace groutflow::radial
