#include "solver/radial/joint_step.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/radial/first_guess.hpp"
#include "solver/radial/hole_state.hpp"
#include "solver/radial/losses.hpp"
#include "solver/radial/parcel_labels.hpp"
#include "solver/radial/safeguard.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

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

/// Whether elastic walls have drained and closed, behind the tip. A small error in an extrapolated
/// pressure would then change the channel there by many times its width.
bool has_closed(const Problem& problem, const State& state) {
  const Case& c = problem.definition;
  if (state.losses.empty() || !(c.cracks() || (c.filtration && c.fracture.non_local())))
    return false;
  return std::ranges::any_of(std::span(state.losses).subspan(1, 7 * problem.front_node() / 8),
                             [](const NodeLoss& node) { return node.share < 1; });
}

/// Whether a set rate is about to enter a joint in which leak-off has taken all the pressure.
bool refills(const RungeKuttaStage& stage) {
  const Case& c = stage.problem.definition;
  return stage.after_discontinuity && stage.loses() && !c.filtration && !c.splits() &&
         stage.control == Control::rate && stage.target > 0 &&
         stage.from.rates.front() <= stage.plug_flow && stage.from.losses[1].share < 1;
}

/// A guess in which all the grout flows. From rest, Newton's method would have to set it in motion
/// one cell at a time.
Solution flowing(const RungeKuttaStage& stage) {
  const Problem& problem = stage.problem;
  const Case& c = problem.definition;
  double pressure = stage.from.peak_pressure;
  if (c.ground.normal_stress) pressure = std::min(pressure, c.opening_threshold());
  Solution guess(problem.nodes());
  for (std::size_t node = 0; node <= problem.front_node(); ++node)
    guess[node] = {pressure * (1 - problem.mesh.points[node]), stage.target};
  guess[problem.front_node()].flow /= c.fracture.aperture;
  guess.back() = guess.front();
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
bool oscillates(const Problem& problem, const State& end, double plug_flow) {
  const auto open = [&](double aperture) {
    return aperture > problem.definition.fracture.aperture;
  };
  const auto backwards = [&](double rate) { return rate < -1e-4 * plug_flow; };
  return std::ranges::none_of(end.apertures, open) &&
         std::ranges::any_of(std::span(end.rates).first(problem.front_node()), backwards);
}

}  // namespace

JointStep::JointStep(const Problem& problem, const State& from, const Known* previous,
                     const Tableau& method, double size, bool after_discontinuity)
    : problem_(problem),
      from_(from),
      previous_(previous),
      method_(method),
      size_(size),
      after_discontinuity_(after_discontinuity) {
  rates_.reserve(method.stages);
  rates_.push_back(from.rates);
  add_loss_rates(from);
  known_.reserve(method.stages);
  known_.push_back({from.now.since_discontinuity, from.solution});
}

std::vector<double> JointStep::weighted(const Tableau::Row& weights, const Rates& rates) const {
  std::vector<double> sum(rates.front().size());
  for (std::size_t i = 0; i < rates.size(); ++i) {
    for (std::size_t node = 0; node < sum.size(); ++node) {
      sum[node] += size_ * weights[i] * rates[i][node];
    }
  }
  return sum;
}

void JointStep::add_loss_rates(const State& state) {
  if (from_.losses.empty()) return;
  std::vector<double>& rates = loss_rates_.emplace_back();
  rates.reserve(state.losses.size());
  for (const NodeLoss& node : state.losses) rates.push_back(node.rate);
}

RungeKuttaStage JointStep::stage(std::size_t index) const {
  RungeKuttaStage stage{problem_, from_, method_.c[index] * size_, size_ * method_.a[index][index],
                        weighted(method_.a[index], rates_)};
  if (stage.loses()) stage.explicit_loss = weighted(method_.a[index], loss_rates_);
  stage.after_discontinuity = after_discontinuity_;
  stage.inner = index + 1 < method_.stages;
  if (stage.inner) stage.acceptable = inner_stage_tolerance(problem_.definition.numerics);
  set_plug(stage, size_, from_.volume(), from_.area());
  return stage;
}

// Between discontinuities the unknowns are close to powers of the time, so the guess follows the
// power law through the two known solutions that are nearest in time.
Solution JointStep::extrapolated(const RungeKuttaStage& stage) const {
  const Known* nearest = &known_.front();
  const Known* second = nullptr;
  const double now = stage.now().since_discontinuity;
  const auto distance = [now](const Known* one) { return std::abs(one->time - now); };
  const auto consider = [&](const Known* other) {
    if (distance(other) < distance(nearest)) std::swap(other, nearest);
    if (second == nullptr || distance(other) < distance(second)) second = other;
  };
  for (std::size_t i = 1; i < known_.size(); ++i) consider(&known_[i]);
  if (previous_ != nullptr) consider(previous_);
  if (second == nullptr || has_closed(problem_, from_))
    return kept_open(stage, nearest->solution, nearest->solution);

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

bool JointStep::guess(JointSystem& system) {
  RungeKuttaStage& stage = system.stage;
  Solution& solution = system.solution;
  const std::size_t front = problem_.front_node();
  afresh_ = starts_afresh(stage);
  if (afresh_) {
    std::optional<Solution> first =
        first_guess(problem_, stage.implicit_step, stage.control, stage.target);
    if (!first) return false;
    solution = std::move(*first);
    solution[front].flow -= from_.area() / stage.implicit_step;
  } else {
    solution = refills(stage) ? flowing(stage) : extrapolated(stage);
  }
  if (from_.volume() > 0) {
    drop_vanishing_flows(stage, solution);
  } else {
    set_plug(stage, size_, size_ * solution.front().flow, size_ * solution[front].flow);
  }
  return true;
}

void JointStep::record(JointSystem& system, State& end) {
  const RungeKuttaStage& stage = system.stage;
  end.now = stage.now();
  end.solution = system.solution;
  end.closed = stage.control == Control::closed;
  for (std::size_t node = 0; node < problem_.nodes(); ++node) {
    const NodeOutcome& outcome = system.outcome[node];
    end.integrals[node] = from_.integrals[node] + outcome.growth;
    end.rates[node] = (outcome.growth - stage.explicit_part[node]) / stage.implicit_step;
    end.apertures[node] = outcome.aperture;
    end.plastic_stress[node] = outcome.plastic_stress;
  }
  rates_.push_back(end.rates);
  if (problem_.definition.has_losses()) {
    record_losses(stage, system.outcome, end);
    add_loss_rates(end);
    if (!stage.inner) label_miss_ = trace_labels(problem_, from_, size_, end);
  }
  known_.push_back({end.now.since_discontinuity, std::move(system.solution)});
  plug_flow_ = stage.plug_flow;
}

double JointStep::error(const State& end) const {
  if (afresh_) return 0;
  const double error =
      relative_error(problem_, from_, end, weighted(method_.error, rates_), after_discontinuity_);
  if (end.losses.empty()) return error;
  const bool labels_matter = problem_.varies_with_age() || problem_.batches.size() > 1;
  return std::max({error, loss_error(problem_.loss_law, end),
                   labels_matter ? tuning::label_error_weight * label_miss_ : 0});
}

bool overshoots_rest(const Problem& problem, const State& from, const State& end, double size,
                     double plug_flow) {
  const std::size_t front = problem.front_node();
  const double allowed = -4 * plug_flow / from.volume();  // an unloading plug recoils
  double slowest = (end.volume() / from.volume() - 1) / size;
  // Walls that open quickly also draw the front back, and that is physical. The front is therefore
  // tested only if it was not already retreating at the start of the step.
  if (from.rates[front] / from.area() >= allowed)
    slowest =
        std::min({slowest, (end.area() / from.area() - 1) / size, end.rates[front] / from.area()});
  return !(slowest >= allowed) || oscillates(problem, end, plug_flow);
}

}  // namespace groutflow::radial
