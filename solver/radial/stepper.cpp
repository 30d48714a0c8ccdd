#include "solver/radial/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/radial/first_guess.hpp"
#include "solver/radial/safeguard.hpp"
#include "solver/radial/tuning.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

/// The rate, pressure or GIN that the pump holds in a Runge-Kutta stage. A rate is chosen so that
/// the injected volume is exactly the integral of the schedule, whatever the method. It need not
/// equal the scheduled rate at the stage's time.
double pump_target(const RungeKuttaStage& stage, const PumpPeriod& period) {
  const Ceilings ceilings = period.at(stage.now().time);
  if (stage.control == Control::pressure) return ceilings.pressure;
  if (stage.control == Control::gin) return ceilings.gin;
  const double mean_rate = stage.control == Control::closed
                               ? 0
                               : (period.at(stage.from.now.time).rate + ceilings.rate) / 2;
  return (mean_rate * stage.duration - stage.explicit_part.front()) / stage.implicit_step;
}

/// The last Runge-Kutta stage corrects any mass residual of the inner ones, so they need only be
/// solved to within the step's error tolerance.
ResidualNorm inner_stage_tolerance(const Numerics& numerics) {
  if (numerics.step_fraction) return converged;
  return {std::max(numerics.tolerance, converged.worst),
          std::max(numerics.tolerance / 100, converged.mass)};
}

/// Sets negligible flows in a guess to zero. They would pass the convergence test uncorrected, and
/// in a grout that has set they would cause spurious pressures.
void drop_vanishing_flows(const RungeKuttaStage& stage, Solution& guess) {
  for (std::size_t node = 0; node < guess.size(); ++node) {
    const double plug = node == stage.problem.front_node() ? stage.plug_area_rate : stage.plug_flow;
    if (std::abs(guess[node].flow) < 1e-3 * plug) guess[node].flow = 0;
  }
}

/// Whether to guess as for an empty fracture. That also suits a crack that has stalled at the hole,
/// if the pump is about to inject many times its volume.
bool starts_afresh(const RungeKuttaStage& stage) {
  const bool floods =
      stage.control == Control::rate &&
      stage.target * stage.implicit_step > tuning::fresh_start_volume / 2 * stage.from.volume();
  return stage.from.volume() == 0 ||
         (stage.after_discontinuity && floods && stalled_at_hole(stage.problem, stage.from));
}

/// Newton's method cannot start from a guess that closes a crack's tip, and small errors can do
/// that. Such a guess is replaced by `known` or, if that is closed too, by the solution at the
/// start of the step with the front held still.
Solution kept_open(const RungeKuttaStage& stage, Solution guess, const Solution& known) {
  if (!stage.problem.definition.cracks() || stands_open(stage, guess)) return guess;
  if (stands_open(stage, known)) return known;
  const std::size_t front = stage.problem.front_node();
  guess = stage.from.solution;
  guess[front].flow = -stage.explicit_part[front] / stage.implicit_step;
  return guess;
}

void set_plug(RungeKuttaStage& stage, double step, double volume, double area) {
  // The lower bound on the time keeps the plug flow small in very short steps. friction() uses that
  // flow to regularise the flow law, so a large one would distort slow flow.
  const double time = std::max(step, 1e-3 * stage.from.now.since_start);
  stage.plug_flow = tuning::plug_compliance * volume / time;
  stage.plug_area_rate = tuning::plug_compliance * area / time;
}

/// The embedded error estimate, relative to the injected volume and the grouted area. As the grout
/// slows, it is taken relative to the growth that remains, so that the late rate and the approach
/// to rest are accurate too.
double relative_error(const Problem& problem, const State& from, const State& end,
                      const std::vector<double>& estimate, bool after_discontinuity) {
  const std::size_t front = problem.front_node();
  double volume_error = 0;
  for (std::size_t face = 0; face < front; ++face) {
    volume_error = std::max(volume_error, std::abs(estimate[face]));
  }
  const double error =
      std::max(volume_error / end.volume(), std::abs(estimate[front]) / end.area());
  if (after_discontinuity) return error;
  const double pace = std::max(activity(problem, from), activity(problem, end));
  const double paced = error / std::clamp(3 * pace, 1e-4, 1.0);

  // On a stiff Winkler foundation the pressure depends on the small part of the volume that has
  // opened the walls, so the error of that part is controlled as well.
  const double initial = problem.definition.fracture.aperture;
  const double opened = end.volume() - initial * end.area();
  const double opened_error = std::abs(estimate.front() - initial * estimate[front]);
  return std::max(paced, 0.1 * opened_error / (std::abs(opened) + 1e-5 * end.volume()));
}

/// Whether a step ends with backward flow in a closed joint. A joint that has just closed cannot
/// sustain the flows with which the step began, so the flows of the Runge-Kutta stages oscillate
/// about their mean. A final backward flow would permanently reverse the stress in the plug.
bool oscillates(const Problem& problem, const Step& step) {
  const State& end = step.end;
  const auto open = [&](double aperture) {
    return aperture > problem.definition.fracture.aperture;
  };
  const auto backwards = [&](double rate) { return rate < -1e-4 * step.plug_flow; };
  return std::ranges::none_of(end.apertures, open) &&
         std::ranges::any_of(std::span(end.rates).first(problem.front_node()), backwards);
}

}  // namespace

Reading reading_of(const Problem& problem, const State& state) {
  const Unknowns& inlet = state.solution.front();
  return {state.now.time,      problem.definition.entry_pressure() + inlet.pressure,
          inlet.flow,          state.volume(),
          state.penetration(), state.ground};
}

double activity(const Problem& problem, const State& state) {
  const std::size_t front = problem.front_node();
  double flow = 0;
  for (std::size_t face = 0; face < front; ++face) {
    flow = std::max(flow, std::abs(state.rates[face]));
  }
  return state.now.since_start *
         std::max(flow / state.volume(), std::abs(state.rates[front]) / state.area());
}

bool stalled_at_hole(const Problem& problem, const State& state) {
  return problem.definition.cracks() && state.penetration() < problem.definition.borehole.radius;
}

Stepper::Stepper(Problem& problem, Newton& newton)
    : problem_(problem), newton_(newton), state_(empty_state(problem, problem.start)) {}

void Stepper::mark_discontinuity() {
  after_discontinuity_ = true;
  state_.now.since_discontinuity = 0;
}

void Stepper::accept(Step step) {
  const double volume = step.end.volume() - problem_.log.volume();
  const double last_rate = step.end.rates.front();
  problem_.log.append(state_.now.since_start, step.size, volume,
                      after_discontinuity_ ? last_rate : state_.rates.front(), last_rate,
                      after_discontinuity_ || state_.rates.front() <= step.plug_flow);
  previous_.reset();
  if (!after_discontinuity_)
    previous_ = {state_.now.since_discontinuity, std::move(state_.solution)};
  state_ = std::move(step.end);
  after_discontinuity_ = false;
}

// Between discontinuities the unknowns are close to powers of the time, so the guess follows the
// power law through the two known solutions that are nearest in time.
std::optional<Solution> Stepper::guess(const RungeKuttaStage& stage,
                                       const std::vector<Known>& known) const {
  if (starts_afresh(stage)) {
    std::optional<Solution> first =
        first_guess(problem_, stage.implicit_step, stage.control, stage.target);
    if (first) (*first)[problem_.front_node()].flow -= state_.area() / stage.implicit_step;
    return first;
  }
  const Known* nearest = &known.front();
  const Known* second = nullptr;
  const double now = stage.now().since_discontinuity;
  const auto distance = [now](const Known* one) { return std::abs(one->time - now); };
  const auto consider = [&](const Known* other) {
    if (distance(other) < distance(nearest)) std::swap(other, nearest);
    if (second == nullptr || distance(other) < distance(second)) second = other;
  };
  for (std::size_t i = 1; i < known.size(); ++i) consider(&known[i]);
  if (previous_ && !after_discontinuity_) consider(&*previous_);
  if (second == nullptr) return kept_open(stage, nearest->solution, nearest->solution);

  const auto log_time = [&](double time) {
    return std::log1p((time - nearest->time) / nearest->time);
  };
  const double fraction = std::clamp(log_time(now) / log_time(second->time), -4.0, 1.0);
  const auto follow = [fraction](double near, double far) {
    const double ratio = far / near;
    if (!(ratio > 1e-3 && ratio < 1e3)) return near;
    // Single precision is good enough for a guess, and much quicker.
    return near * std::pow(static_cast<float>(ratio), static_cast<float>(fraction));
  };
  const Safeguard safeguard(stage, nearest->solution);
  Solution result = nearest->solution;
  for (std::size_t node = 0; node < result.size(); ++node) {
    const Unknowns& far = second->solution[node];
    result[node] = safeguard(
        node, {follow(result[node].pressure, far.pressure), follow(result[node].flow, far.flow)});
  }
  return kept_open(stage, std::move(result), nearest->solution);
}

bool Stepper::solve(const RungeKuttaStage& stage, Solution& solution,
                    std::vector<NodeOutcome>& outcome) {
  if (newton_.solve(stage, solution, outcome)) return true;
  // A failure is usually cured by a shorter step. After a discontinuity, or if the step is already
  // short, the cause is contact of the walls or a plug. A shorter step does not help with those, so
  // damped Newton is tried.
  if (!after_discontinuity_ && stage.duration >= 1e-3 * stage.from.now.since_discontinuity)
    return false;
  problem_.fallbacks.count(Fallback::damped_newton);
  RungeKuttaStage again = stage;
  again.damped = true;
  return newton_.solve(again, solution, outcome);
}

std::optional<Step> Stepper::integrate(const Tableau& method, double size, const PumpPeriod& period,
                                       Control control) {
  const std::size_t nodes = problem_.nodes();
  std::vector<std::vector<double>> rates{state_.rates};
  const auto weighted = [&](const Tableau::Row& weights) {
    std::vector<double> sum(nodes);
    for (std::size_t i = 0; i < rates.size(); ++i) {
      for (std::size_t node = 0; node < nodes; ++node) {
        sum[node] += size * weights[i] * rates[i][node];
      }
    }
    return sum;
  };

  Step step{state_, size, 0, method.error_order, 0, {}};
  std::vector<Known> known{{state_.now.since_discontinuity, state_.solution}};
  std::vector<NodeOutcome> outcome;
  bool afresh = false;
  for (std::size_t i = 1; i < method.stages; ++i) {
    const bool last = i + 1 == method.stages;
    RungeKuttaStage stage{
        problem_, state_, method.c[i] * size,  size * method.a[i][i], weighted(method.a[i]),
        control,  0,      after_discontinuity_};
    stage.target = pump_target(stage, period);
    stage.inner = !last;
    if (stage.inner) stage.acceptable = inner_stage_tolerance(problem_.definition.numerics);
    set_plug(stage, size, state_.volume(), state_.area());
    afresh = starts_afresh(stage);
    std::optional<Solution> solution = guess(stage, known);
    if (solution && state_.volume() > 0) drop_vanishing_flows(stage, *solution);
    if (solution && state_.volume() == 0) {
      set_plug(stage, size, size * solution->front().flow,
               size * (*solution)[problem_.front_node()].flow);
    }
    if (!solution || !solve(stage, *solution, outcome)) {
      failure_ = solution ? newton_.failure() : "no grout could be made to enter";
      return std::nullopt;
    }

    State& end = step.end;
    end.now = stage.now();
    end.solution = *solution;
    for (std::size_t node = 0; node < nodes; ++node) {
      end.integrals[node] = state_.integrals[node] + outcome[node].growth;
      end.rates[node] = (outcome[node].growth - stage.explicit_part[node]) / stage.implicit_step;
      end.apertures[node] = outcome[node].aperture;
      end.plastic_stress[node] = outcome[node].plastic_stress;
    }
    if (const Stops& stop = problem_.definition.stop; stop.uplift || stop.heave || stop.opening) {
      end.ground =
          Walls(problem_, end.solution, end.penetration(), end.plastic_stress).ground_response();
    }
    rates.push_back(end.rates);
    known.push_back({end.now.since_discontinuity, std::move(*solution)});
    if (!last) step.inside.push_back(reading_of(problem_, end));
    step.plug_flow = stage.plug_flow;
  }
  if (!afresh) {
    step.error =
        relative_error(problem_, state_, step.end, weighted(method.error), after_discontinuity_);
  }
  return step;
}

/// Whether a step has drawn grout back. ESDIRK does so when it overshoots the moment of rest.
bool Stepper::overshoots_rest(const Step& step) const {
  const State& end = step.end;
  const std::size_t front = problem_.front_node();
  const double allowed = -4 * step.plug_flow / state_.volume();  // an unloading plug recoils
  double slowest = (end.volume() / state_.volume() - 1) / step.size;
  // Walls that open quickly also draw the front back, and that is physical. The front is therefore
  // tested only if it was not already retreating at the start of the step.
  if (state_.rates[front] / state_.area() >= allowed)
    slowest = std::min(
        {slowest, (end.area() / state_.area() - 1) / step.size, end.rates[front] / state_.area()});
  return !(slowest >= allowed) || oscillates(problem_, step);
}

std::optional<Step> Stepper::attempt(double size, const PumpPeriod& period, Control control) {
  if (after_discontinuity_) return integrate(restart, size, period, control);
  const bool pumping = control == Control::rate && !period.pause();
  if (pumping || activity(problem_, state_) > tuning::backward_euler_activity) {
    std::optional<Step> step = integrate(esdirk3, size, period, control);
    if (step && !overshoots_rest(*step)) return step;
    // ESDIRK's negative weights can empty the thin cells at a stalled crack's tip. Any other
    // failure calls for a shorter step.
    if (!step && !problem_.definition.cracks()) return std::nullopt;
    problem_.fallbacks.count(step ? Fallback::backward_euler_at_rest
                                  : Fallback::backward_euler_at_tip);
  }
  return integrate(backward_euler, size, period, control);
}

}  // namespace groutflow::radial
