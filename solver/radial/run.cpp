#include "solver/radial/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/asymptotics.hpp"
#include "models/grout/mixes.hpp"
#include "models/joints.hpp"
#include "models/pump/zero_take.hpp"
#include "solver/control/refusal.hpp"
#include "solver/control/schedule.hpp"
#include "solver/petsc/log.hpp"
#include "solver/radial/driver.hpp"
#include "solver/radial/recorder.hpp"
#include "solver/radial/termination.hpp"

// A run begins with one backward Euler step into the empty fracture. That step is inaccurate, but
// its error fades as the spread grows. A start-up phase, which is not recorded, lasts until the
// error is under the tolerance. A run that ends or slows too soon for that begins again with a
// shorter one.
namespace groutflow::radial {
namespace {

/// What is known of a run before it begins.
struct Plan {
  const Case& definition;
  RunOptions options;
  std::vector<PumpPeriod> periods = pump_periods(definition.injection);
  std::vector<Case> joint_cases = joint_cases_of(definition);
  /// When grout first enters.
  double start = first_flow_time(periods, definition.breakdown_pressure()).value_or(infinity);
  control::PlannedEnd end =
      control::planned_end(definition.stop, periods, definition.breakdown_pressure());
  control::ForcedTimes forced_times{definition, end.time};

  /// Until when the run is followed while the fracture is empty.
  [[nodiscard]] double dry_until() const {
    return start < infinity || end.reason == StopReason::pressure ? std::min(start, end.time) : 0;
  }
};

/// One attempt at a run, with a start-up phase of a given length.
class Run {
 public:
  Run(const Plan& plan, BoreholeNewton& newton, double start_up)
      : plan_(plan),
        case_(plan.definition),
        newton_(newton),
        hole_(case_, plan.joint_cases, plan.start),
        start_up_(start_up),
        error_decay_(std::max(error_decay_exponent(case_), least_error_decay_exponent)),
        // The first step's error fades as (its length / the time) to the power error_decay_. This
        // length so leaves start_error() at the end of the start-up phase.
        driver_(hole_, newton, start_up * std::pow(start_error(), 1 / error_decay_)),
        recorder_(hole_, plan.end.time, plan.options.with_history) {
    record_dry_time();
  }

  /// Runs to the end. Returns a shorter start-up phase instead if a step in this one fails, or if
  /// the spread slows in it, or if the run ends early.
  std::optional<double> march(const Ranks& ranks, const Observer& observer) {
    while (result_.stop_reason == StopReason::running) {
      const Reading before = state().reading;
      const double goal = forced_time();
      if (!driver_.advance(period(), goal, longest_step_, tolerance())) {
        if (starting_up() && start_up_ > tuning::shortest_start_up)
          return start_up_ / tuning::start_up_cut_after_failure;
        end_without_step();
        break;
      }
      if (++result_.steps == 1) first_penetration_ = state().reading.penetration;
      if (starting_up() && slowing()) return elapsed() / tuning::start_up_cut_after_slowing;
      const std::optional<Termination> end = termination();
      if (end || worth_recording(goal)) record(before);
      if (end) {
        if (const auto shorter = start_up_for_early_end(*end)) return shorter;
        end_with(*end);
      } else if (stagnates()) {
        fail("the steps have become too short or too costly to finish: " + driver_.failure());
      } else if (observer && interrupted_by(observer, ranks)) {
        if (recorder_.history().empty()) record(before);
        result_.stop_reason = StopReason::interrupted;
      } else if (state().now.time >= period_end()) {
        ++period_;
        driver_.enter(period(), plan_.periods[period_ - 1]);
      }
    }
    return std::nullopt;
  }

  /// A shorter start-up phase, if the run ends soon after this one or hardly beyond its first step.
  [[nodiscard]] std::optional<double> start_up_for_early_end(const Termination& end) const {
    // The pressure that starts a crack, or the force on the hole itself, can meet a stop at once.
    // A cake can fill a split from the first instant.
    if (driver_.stop() && start_up_ < tuning::shortest_start_up &&
        (result_.steps == 1 || end.reason == StopReason::clogged))
      return std::nullopt;
    if (elapsed() < tuning::least_run * start_up_) return elapsed() / (10 * tuning::least_run);
    if (any_losses(case_) && state().reading.penetration < 2 * first_penetration_)
      return start_up_ / tuning::start_up_cut_after_slowing;
    return std::nullopt;
  }

  /// Ends the run before any grout has entered.
  void end_dry() {
    end_with(plan_.end.reason == StopReason::pressure
                 ? stopped_before_breakdown(first_to_open(case_))
                 : zero_take(first_to_open(case_), plan_.periods));
  }

  void fail(const std::string& why) {
    const Reading now = state().reading;
    result_.stop_reason = StopReason::failed;
    result_.remark =
        fmt::format("at t = {:.6g} s, with the front at {:.6g} m, {}", case_.time_origin + now.time,
                    case_.borehole.radius + now.penetration, why);
  }

  [[nodiscard]] const FallbackCounts& fallbacks() const { return hole_.fallbacks; }

  [[nodiscard]] RunResult result() const {
    RunResult result = result_;
    recorder_.fill(result);
    result.mix_arrivals = driver_.mix_arrivals();
    result.radial_cells = case_.numerics.cells;
    result.rejected_steps = driver_.rejected_steps();
    result.jacking_time =
        result.stop_reason == StopReason::jacking ? latest().time : driver_.jacking_time();
    return result;
  }

 private:
  /// The start-up phase has no samples. A long one is still to be interruptible, so now and then
  /// the observer is shown the empty fracture.
  [[nodiscard]] bool interrupted_by(const Observer& observer, const Ranks& ranks) const {
    constexpr int steps_between_questions = 100;
    const auto so_far = [this] { return result(); };
    if (!recorder_.history().empty()) return ranks.any(!observer(latest(), so_far));
    return result_.steps % steps_between_questions == 0 && ranks.any(!observer(Sample{}, so_far));
  }

  void end_with(const Termination& end) {
    result_.stop_reason = end.reason;
    result_.remark = end.remark;
  }

  /// Ends the run when no step converges.
  void end_without_step() {
    if (!starting_up() && any_mix(case_, [this](const Grout& grout) {
          return control::forces_solid_grout(grout, pump());
        })) {
      hole_.fallbacks.count(Fallback::solid_grout);
      end_with(control::impossible_rate());
    } else if (period().rate.exists()) {
      fail(driver_.failure());
    } else {
      fail(driver_.failure() +
           ". The pump has no limit on its rate here: injection.rate may cure this.");
    }
  }

  [[nodiscard]] const HoleState& state() const { return driver_.state(); }
  [[nodiscard]] const PumpPeriod& period() const { return plan_.periods[period_]; }
  /// A period that ends within a rounding of the planned end lasts until then.
  [[nodiscard]] double period_end() const {
    return control::reached(period().end, plan_.end.time) ? plan_.end.time : period().end;
  }
  [[nodiscard]] control::PumpStatus pump() const {
    return pump_status(hole_, period(), driver_.control(), state().now.time);
  }
  [[nodiscard]] const Sample& latest() const { return recorder_.history().back(); }
  [[nodiscard]] double elapsed() const { return state().now.since_start; }
  [[nodiscard]] bool starting_up() const { return elapsed() < start_up_; }
  /// What is left of the first step's error as the start-up phase ends.
  [[nodiscard]] double start_error() const {
    return case_.numerics.step_fraction ? 1e-8 : case_.numerics.tolerance;
  }

  /// Errors made early in the start-up phase have time to fade, so they may be larger.
  [[nodiscard]] double tolerance() const {
    const double wanted = case_.numerics.tolerance;
    if (!starting_up() || elapsed() == 0) return wanted;
    return std::clamp(wanted * std::pow(start_up_ / elapsed(), error_decay_), wanted,
                      std::max(wanted, tuning::loosest_tolerance));
  }

  /// A very short step spans a discontinuity, and in it the pump has not yet found its new ceiling.
  /// It is left out of the history, unless it ends on the forced time `goal`.
  [[nodiscard]] bool worth_recording(double goal) const {
    if (starting_up()) return false;
    const double time = state().now.time;
    return recorder_.history().empty() || time > latest().time * (time == goal ? 1 : 1 + 1e-9);
  }

  /// Whether the spread grows too slowly for the errors of the start-up phase to fade.
  [[nodiscard]] bool slowing() const {
    // Under a rising pressure a cake can outgrow a split at first, and more so the shorter the
    // time.
    if (cakes_have_met(hole_, state()) &&
        !clogs_for_good(hole_, period(), driver_.control(), state().now.time))
      return false;
    const auto sum = [this](const auto& value) { return total(hole_, state(), value); };
    const std::size_t front = hole_.joints.front().front_node();
    double growth =
        sum([](const State& one) { return one.rates.front(); }) / state().reading.volume;
    // As losses set in, the front waits until the take has caught up with them.
    if (!any_losses(case_))
      growth = std::min(growth, sum([front](const State& one) { return one.rates[front]; }) /
                                    sum([](const State& one) { return one.area(); }));
    // A viscosity that rises from zero lets the pump hold its rate at first. If the first step is
    // already at another ceiling, it has missed that time, in which much of the grout enters.
    const bool missed_set_rate = exponent_from_zero(case_.grout.consistency) > 0 &&
                                 result_.steps == 1 && period().rate.exists() && plan_.start == 0 &&
                                 driver_.control() != Control::rate;
    return missed_set_rate || elapsed() * growth < 0.1 * error_decay_;
  }

  [[nodiscard]] bool stagnates() const {
    const auto forced = static_cast<double>(plan_.periods.size() + plan_.forced_times.size() +
                                            case_.mix_changes.size() + 4 * case_.joints.size());
    const int cells = case_.numerics.cells;
    return newton_.iterations() > plan_.options.iteration_budget ||
           result_.steps > tuning::most_steps + 1000 * (forced + cells) ||
           driver_.rejected_steps() > tuning::most_rejections * (1 + cells / 32.0) + 50 * forced;
  }

  /// The next time that a step must end on.
  [[nodiscard]] double forced_time() const {
    const double time = state().now.time;
    double fixed = period_end();
    // The peak pressure leaves out the first instants, so their end is sampled.
    for (const double other : {plan_.start + first_instants, driver_.low_rate_deadline()}) {
      if (!control::reached(time, other) && !control::reached(other, fixed)) fixed = other;
    }
    return plan_.forced_times.next(time, fixed);
  }

  /// Records the start and the forced times while the fracture is empty.
  void record_dry_time() {
    const double end = plan_.dry_until();
    for (double time = 0;; time = plan_.forced_times.next(time, std::min(period_end(), end))) {
      if (time > 0 || plan_.start > 0) recorder_.add_dry(period(), time);
      if (time > 0 || (end == 0 && plan_.start > 0) ||
          control::includes_time(case_.output.times, 0))
        recorder_.offer_snapshot(empty_hole(hole_, time));
      while (period_ + 1 < plan_.periods.size() && period().end <= time) ++period_;
      if (time >= end) break;
    }
  }

  void record(const Reading& before) {
    recorder_.add(state(), period(), driver_.control());
    if (!plan_.options.with_history || case_.numerics.step_fraction) return;
    const double duration =
        std::min(plan_.end.time - plan_.start, forecast_duration(hole_, before, state().reading));
    longest_step_ = duration / std::max(tuning::least_steps, case_.output.snapshots);
  }

  [[nodiscard]] std::optional<Termination> termination() const {
    if (const std::optional<StopReason> stop = driver_.stop())
      return termination_at(*stop, state().reading);
    if (state().now.time >= plan_.end.time) return Termination{plan_.end.reason, {}};
    return natural_termination(hole_, state(), pump());
  }

  const Plan& plan_;
  const Case& case_;
  const BoreholeNewton& newton_;
  HoleProblem hole_;
  double start_up_;     ///< s
  double error_decay_;  ///< the case's error_decay_exponent()
  Driver driver_;
  Recorder recorder_;
  std::size_t period_ = 0;
  double longest_step_ = infinity;
  double first_penetration_ = 0;  ///< that of the first step, which has no losses
  RunResult result_;              ///< but for what the recorder holds
};

/// Short against every time that the case names.
double first_start_up(const Plan& plan) {
  const auto period = std::ranges::find_if(
      plan.periods, [&plan](const PumpPeriod& one) { return one.end > plan.start; });
  const double period_end = period == plan.periods.end() ? plan.end.time : period->end;
  const double first_forced = plan.forced_times.next(plan.start * (1 + 1e-9), infinity);
  return std::min({0.99 * first_instants, (plan.end.time - plan.start) / (10 * tuning::least_run),
                   (period_end - plan.start) / 10, (first_forced - plan.start) / 2});
}

}  // namespace

MeshRun run_on_mesh(const Case& c, const Ranks& ranks, const Observer& observer,
                    const RunOptions& options) {
  const LogScope logged(LogEvent::radial_mesh);
  const Plan plan{c, options};
  BoreholeNewton newton(ranks, plan.joint_cases);
  if (plan.start >= plan.end.time) {
    Run dry(plan, newton, 0);
    dry.end_dry();
    return {dry.result(), {}};
  }
  MeshRun done{{}, {}, std::min(first_start_up(plan), options.start_up)};
  for (int attempt = 1;; ++attempt) {
    Run run(plan, newton, done.start_up);
    const std::optional<double> shorter = run.march(ranks, observer);
    done.fallbacks += run.fallbacks();
    if (shorter && attempt < tuning::most_start_ups) {
      done.fallbacks.count(Fallback::shorter_start_up);
      done.start_up = *shorter;
      continue;
    }
    if (shorter)
      run.fail("the run ends or comes to rest too soon for any start-up phase to be short enough");
    done.result = run.result();
    done.result.newton_iterations = newton.iterations();
    return done;
  }
}

}  // namespace groutflow::radial
