#include "solver/radial/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/asymptotics.hpp"
#include "models/pump/zero_take.hpp"
#include "solver/radial/doubt.hpp"
#include "solver/radial/driver.hpp"
#include "solver/radial/fields.hpp"
#include "solver/radial/snapshots.hpp"
#include "solver/radial/termination.hpp"

// A run begins with one backward Euler step into the empty fracture. That step is inaccurate, and
// its error fades as the spread grows: a lead-in, which is not recorded, lasts until the error is
// under the tolerance. A run that ends or slows too soon for that starts again with a shorter one.
namespace groutflow::radial {
namespace {

/// A run lasts at least this many times its lead-in.
constexpr double least_run = 30;
/// Steps to a run, at least, so that its history plots smoothly.
constexpr int least_steps = 20;
constexpr int most_steps = 500'000;

struct Plan {
  const Case& definition;
  std::vector<PumpPeriod> periods;
  double start = 0;
  double end = infinity;
  /// Of the grout's laws on the elapsed clock; the first instants' end; the times to be sampled.
  std::vector<double> corners;
  RunOptions options;
};

Plan plan_of(const Case& c, const RunOptions& options) {
  Plan plan{c, pump_periods(c.injection), 0, infinity, {}, options};
  plan.start = first_flow_time(plan.periods, c.breakdown_pressure()).value_or(infinity);
  plan.end = plan.periods.back().end;
  // A stop at the schedule's end is met, though the sum of the stages may round below it.
  if (c.stop.time && *c.stop.time <= plan.end * (1 + 1e-12)) {
    plan.end = *c.stop.time;
    plan.periods.back().end = std::max(plan.periods.back().end, plan.end);
  }
  if (c.grout.clock == Clock::elapsed) {
    plan.corners = corners(c.grout.consistency);
    const std::vector<double> more = corners(c.grout.yield_stress);
    plan.corners.insert(plan.corners.end(), more.begin(), more.end());
  }
  plan.corners.push_back(plan.start + first_instants);
  plan.corners.insert(plan.corners.end(), c.output.sampled.begin(), c.output.sampled.end());
  std::sort(plan.corners.begin(), plan.corners.end());
  return plan;
}

/// One attempt at a run, with a lead-in of a given length.
class Run {
 public:
  Run(const Plan& plan, Newton& newton, double start_up)
      : plan_(plan),
        newton_(newton),
        problem_{
            plan.definition,
            Mesh(plan.definition.numerics.cells, plan.definition.cracks(), plan.options.density),
            plan.start,
            stop_penetration(plan.definition),
            {}},
        start_up_(start_up),
        error_decay_(std::max(error_decay_exponent(plan.definition), least_error_decay_exponent)),
        driver_(problem_, newton, start_up * std::pow(start_error(), 1 / error_decay_)),
        snapshots_(plan.definition.output, plan.end) {
    record_dry_time(plan.start);
  }

  /// Runs to the end. Returns a shorter lead-in instead if this one was too long.
  std::optional<double> march(const Ranks& ranks, const Observer& observer) {
    while (result_.stop_reason == StopReason::running) {
      const Reading before = reading_of(problem_, driver_.state());
      const double goal = forced_time();
      if (!driver_.advance(period(), goal, longest_step_, tolerance())) {
        if (starting_up() && start_up_ > 1e-9) return start_up_ / 1000;
        end_without_step();
        break;
      }
      ++result_.steps;
      if (starting_up() && slowing()) return elapsed() / 100;
      if (starting_up() && jacked_unseen()) return elapsed() / 3;
      const std::optional<Termination> end = termination();
      if (end || worth_recording(goal)) record(before);
      if (end) {
        // The pressure that starts a crack, or the force on the hole itself, can meet a stop at
        // once.
        const bool at_once = result_.steps == 1 && driver_.stop() && start_up_ < 1e-9;
        if (!at_once && elapsed() < least_run * start_up_) return elapsed() / (10 * least_run);
        end_with(*end);
      } else if (stagnates()) {
        fail("the steps have become too short to finish: " + driver_.failure());
      } else if (observer && !result_.history.empty() &&
                 ranks.any(!observer(latest(), [this] { return result(); }))) {
        result_.stop_reason = StopReason::interrupted;
      } else if (driver_.state().now.time >= period().end) {
        ++period_;
        driver_.enter(period(), plan_.periods[period_ - 1]);
      }
    }
    return std::nullopt;
  }

  /// Ends the run before any grout has entered.
  void refuse() {
    end_with(zero_take(plan_.definition, plan_.periods));
    result_.peak_pressure = latest().pressure;
  }

  void fail(const std::string& why) {
    const Reading now = reading_of(problem_, driver_.state());
    result_.stop_reason = StopReason::failed;
    result_.remark = fmt::format("at t = {:.6g} s, with the front at {:.6g} m, {}", now.time,
                                 plan_.definition.borehole.radius + now.penetration, why);
  }

  [[nodiscard]] const MeshDoubt& doubt() const { return doubt_; }

  [[nodiscard]] RunResult result() const {
    RunResult result = result_;
    result.radial_cells = plan_.definition.numerics.cells;
    result.rejected_steps = driver_.rejected_steps();
    result.jacking_time =
        result.stop_reason == StopReason::jacking ? latest().time : driver_.jacking_time();
    for (const State* state : snapshots_.chosen()) {
      result.profiles.push_back(profile_of(problem_, *state));
    }
    return result;
  }

 private:
  void end_with(const Termination& end) {
    result_.stop_reason = end.reason;
    result_.remark = end.remark;
  }

  /// Ends the run when no step converges.
  void end_without_step() {
    const std::optional<Termination> end =
        termination_by_setting(problem_, driver_.state(), period());
    if (end && !starting_up()) {
      end_with(*end);
    } else if (period().rate.exists()) {
      fail(driver_.failure());
    } else {
      fail(driver_.failure() +
           ". The pump has no ceiling on its rate here: injection.rate may cure this.");
    }
  }

  [[nodiscard]] const PumpPeriod& period() const { return plan_.periods[period_]; }
  [[nodiscard]] const Sample& latest() const { return result_.history.back(); }
  [[nodiscard]] double elapsed() const { return driver_.state().now.since_start; }
  [[nodiscard]] bool starting_up() const { return elapsed() < start_up_; }
  [[nodiscard]] double start_error() const {
    return plan_.definition.numerics.step_fraction ? 1e-8 : plan_.definition.numerics.tolerance;
  }

  /// Errors made early in the lead-in have time to fade, so they may be larger.
  [[nodiscard]] double tolerance() const {
    const double wanted = plan_.definition.numerics.tolerance;
    if (!starting_up() || elapsed() == 0) return wanted;
    return std::clamp(wanted * std::pow(start_up_ / elapsed(), error_decay_), wanted,
                      std::max(wanted, 0.02));
  }

  /// A mere sliver of a step spans a jump, in which the pump has not yet found its new limit.
  [[nodiscard]] bool worth_recording(double goal) const {
    if (starting_up()) return false;
    const double time = driver_.state().now.time;
    return result_.history.empty() || time > latest().time * (time == goal ? 1 : 1 + 1e-9);
  }

  /// Whether the spread grows too slowly for its errors to fade.
  [[nodiscard]] bool slowing() const {
    const State& state = driver_.state();
    const double growth = std::min(state.rates.front() / state.volume(),
                                   state.rates[problem_.front_node()] / state.area());
    const bool bursts = exponent_from_zero(plan_.definition.grout.consistency) > 0 &&
                        result_.steps == 1 && period().rate.exists() && plan_.start == 0 &&
                        driver_.control() != Control::rate;
    return bursts || elapsed() * growth < 0.1 * error_decay_;
  }

  /// Whether jacking has just begun, at a time that is worth a shorter lead-in to find closely.
  [[nodiscard]] bool jacked_unseen() const {
    return driver_.jacking_time() == driver_.state().now.time && elapsed() > instant;
  }

  [[nodiscard]] bool stagnates() const {
    const auto forced_times = std::ssize(plan_.periods) + std::ssize(plan_.corners);
    const int cells = plan_.definition.numerics.cells;
    const auto too_many = [&](int steps, int allowed) {
      return steps > allowed * (1 + cells / 32.0) + 50 * static_cast<double>(forced_times);
    };
    const IterationBudget& budget = plan_.options.budget;
    return newton_.iterations() > budget.iterations ||
           result_.steps > most_steps + 1000 * (forced_times + cells) ||
           too_many(driver_.rejected_steps(), most_rejections) ||
           too_many(driver_.unsolved_steps(), budget.unsolved);
  }

  /// The next time that a step must land on.
  [[nodiscard]] double forced_time() const {
    const double time = driver_.state().now.time;
    const double fixed = std::min(plan_.end, period().end);
    const auto corner =
        std::upper_bound(plan_.corners.begin(), plan_.corners.end(), time * (1 + 1e-12));
    const double wanted =
        std::min({snapshots_.next_time(time), corner == plan_.corners.end() ? infinity : *corner,
                  driver_.low_rate_deadline().value_or(infinity)});
    return wanted < fixed * (1 - 1e-12) ? wanted : fixed;
  }

  /// Records the start and the wanted times up to `until`, while the fracture is empty.
  void record_dry_time(double until) {
    const double end = until < infinity ? std::min(until, plan_.end) : 0;
    for (double time = 0;; time = std::min({snapshots_.next_time(time), period().end, end})) {
      if (time > 0 || until > 0) {
        result_.history.push_back(dry_sample(plan_.definition, period(), time));
      }
      const std::vector<double>& wanted = plan_.definition.output.times;
      if (time > 0 || until == infinity || (!wanted.empty() && wanted.front() == 0))
        snapshots_.offer(empty_state(problem_, time));
      while (period_ + 1 < plan_.periods.size() && period().end <= time) ++period_;
      if (time >= end) break;
    }
  }

  void record(const Reading& before) {
    const State& state = driver_.state();
    Sample sample = sample_of(problem_, state, period(), driver_.control());
    // A plug gives back a billionth of its volume as it is unloaded. That is no retreat.
    const auto keep = [](double& value, double earlier) {
      if (value < earlier && value > earlier * (1 - 1e-7)) value = earlier;
    };
    if (!result_.history.empty()) {
      keep(sample.radius, latest().radius);
      keep(sample.volume, latest().volume);
    }
    const bool settled = sample.time >= plan_.start + first_instants;
    if (settled && !std::exchange(settled_, true)) result_.peak_pressure = 0;
    result_.peak_pressure = std::max(result_.peak_pressure, sample.pressure);
    result_.history.push_back(std::move(sample));
    snapshots_.offer(state);
    if (plan_.definition.numerics.adapt) doubt_.observe(problem_, state, driver_.control());

    if (plan_.definition.numerics.step_fraction || !plan_.options.plotted) return;
    const double duration = std::min(
        plan_.end - plan_.start, forecast_duration(problem_, before, reading_of(problem_, state)));
    longest_step_ = duration / std::max(least_steps, plan_.definition.output.snapshots);
  }

  [[nodiscard]] std::optional<Termination> termination() const {
    if (const std::optional<StopReason> stop = driver_.stop()) return Termination{*stop, {}};
    if (driver_.state().now.time >= plan_.end) {
      const bool on_time = plan_.definition.stop.time == plan_.end;
      return Termination{on_time ? StopReason::time : StopReason::schedule, {}};
    }
    const bool holds_rate = driver_.control() == Control::rate && !period().pause();
    return natural_termination(problem_, driver_.state(), std::min(plan_.end, period().end),
                               holds_rate);
  }

  const Plan& plan_;
  const Newton& newton_;
  Problem problem_;
  double start_up_;
  double error_decay_;
  Driver driver_;
  Snapshots snapshots_;
  MeshDoubt doubt_;
  std::size_t period_ = 0;
  double longest_step_ = infinity;
  bool settled_ = false;  ///< past the first instants
  RunResult result_;
};

/// Short against every time that the case names.
double first_start_up(const Plan& plan) {
  const auto period = std::find_if(plan.periods.begin(), plan.periods.end(),
                                   [&plan](const PumpPeriod& one) { return one.end > plan.start; });
  const Output& output = plan.definition.output;
  const auto sampled =
      std::upper_bound(output.sampled.begin(), output.sampled.end(), plan.start * (1 + 1e-9));
  const double first_wanted = std::min(Snapshots(output, plan.end).next_time(plan.start),
                                       sampled == output.sampled.end() ? infinity : *sampled);
  return std::min({0.99 * first_instants, (plan.end - plan.start) / (10 * least_run),
                   (period->end - plan.start) / 10, (first_wanted - plan.start) / 2});
}

}  // namespace

MeshRun run_on_mesh(const Case& c, const Ranks& ranks, const Observer& observer,
                    const RunOptions& options) {
  const Plan plan = plan_of(c, options);
  Newton newton(ranks, c);
  if (plan.start >= plan.end) {
    Run dry(plan, newton, 0);
    dry.refuse();
    return {dry.result(), {}};
  }
  double start_up = std::min(first_start_up(plan), options.start_up);
  for (int attempt = 1;; ++attempt) {
    Run run(plan, newton, start_up);
    const std::optional<double> shorter = run.march(ranks, observer);
    if (shorter && attempt == 12) run.fail("the run ends or slows before it has begun");
    if (!shorter || attempt == 12) {
      RunResult result = run.result();
      result.newton_iterations = newton.iterations();
      std::vector<double> density = run.doubt().density(result.stop_reason);
      return {std::move(result), std::move(density), start_up};
    }
    start_up = *shorter;
  }
}

}  // namespace groutflow::radial
