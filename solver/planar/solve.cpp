#include "solver/planar/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include <stdexcept>
#include "models/hole_case.hpp"
#include "models/pump/filling.hpp"
#include "models/pump/zero_take.hpp"
#include "solver/control/refusal.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/diagnostics.hpp"
#include "solver/planar/fields.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/memory.hpp"
#include "solver/planar/progress.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/regridding.hpp"
#include "solver/planar/sample.hpp"
#include "solver/planar/stepper.hpp"
#include "solver/planar/stops.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow {
namespace planar {
namespace {

/// When a run ends at the latest, if that is known beforehand.
double planned_end(const Domain& domain) {
  double end = 0;
  for (const Well& well : domain.wells) {
    const double own = well.hole.delay + well.planned_end.time;
    end = domain.plane.in_turn ? end + own : std::max(end, own);
  }
  return control::planned_end(domain.definition.stop.time, end).time;
}

/// The highest pressure of any hole that took grout, leaving out each hole's first instants.
double peak_pressure(const State& state, const std::vector<Sample>& history) {
  if (state.injected() == 0) return settled_peak_pressure(history);
  double peak = 0;
  for (std::size_t i = 0; i < state.holes.size(); ++i) {
    const HoleState& hole = state.holes[i];
    if (hole.volume > 0)
      peak = std::max(peak, settled_peak_pressure(history, i, std::min(hole.end, state.time)));
  }
  return peak;
}

/// When the pressure first passed the normal stress anywhere, or a hole stopped on reaching it.
std::optional<double> jacking_time(const Domain& domain, const State& state,
                                   const RunResult& result) {
  const Case& c = domain.definition;
  if (c.splits() || !c.ground.normal_stress) return std::nullopt;
  double first = result.stop_reason == StopReason::jacking ? state.time : infinity;
  for (const HoleState& hole : state.holes) {
    if (hole.reason == StopReason::jacking) first = std::min(first, hole.end);
  }
  const double threshold = c.opening_threshold();
  std::optional<Point> before;  // a time and its greatest overpressure
  for (const Sample& sample : result.history) {
    double most = sample.ground.overpressure;
    for (std::size_t i = 0; i < sample.holes.size(); ++i)
      most = std::max(most, sample.holes[i].pressure - domain.wells[i].entry_pressure);
    if (control::jacking_excess(c, most) > 0) {
      const double share = before ? std::max(threshold - before->y, 0.0) / (most - before->y) : 1;
      first = std::min(first, std::lerp(before ? before->x : 0, sample.time, share));
      break;
    }
    before = {sample.time, most};
  }
  return first < infinity ? std::optional(first) : std::nullopt;
}

/// The pump of the first hole may be too weak. If it is not, the joint is at fault.
std::string why_nothing_entered(const Case& c) {
  const Case alone = hole_case(c, 0);
  const std::vector<PumpPeriod> periods = pump_periods(alone.injection);
  if (!first_flow_time(periods, alone.breakdown_pressure()))
    return zero_take(alone, periods).remark;
  return "No grout entered: the joint is too tight at the hole, or the run ends before a pump "
         "starts.";
}

class Run {
 public:
  Run(const Case& c, const Ranks& ranks, const Observer& observer, const PlaneObserver& fields)
      : c_(c),
        domain_(c, ranks, fields.resume ? fields.resume({}).extent : first_extent(c)),
        stepper_(domain_),
        observer_(observer),
        fields_(fields),
        end_(planned_end(domain_)),
        snapshot_times_(control::even_snapshot_times(c.output, end_)),
        forced_times_(c, end_) {
    if (fields.resume) {
      now_.unpack(domain_, fields.resume(domain_.grid.owned()));
      before_ = now_.result;
      return;
    }
    now_.state = initial_state(domain_);
    update_wells(domain_, now_.state);
  }

  RunResult march() {
    const Ranks& ranks = domain_.grid.ranks();
    while (!over()) {
      if (!step()) break;
      const bool stored = wants_snapshot() && snapshot();
      const bool interrupted =
          !over() && observer_ &&
          ranks.any(!observer_(now_.result.history.back(), [this] { return result(); }));
      const bool wanted = fields_.wants_checkpoint && ranks.any(fields_.wants_checkpoint());
      if (fields_.checkpoint && !over() && (stored || interrupted || wanted)) {
        count();
        fields_.checkpoint(now_.packed(domain_.grid));
      }
      if (interrupted) now_.result.stop_reason = StopReason::interrupted;
    }
    if (now_.result.history.empty()) now_.result.history.push_back(sample_of(domain_, now_.state));
    snapshot();
    PlaneResult plane = plane_result(domain_, now_.state);
    if (now_.edge_time < infinity) plane.edge_time = now_.edge_time;
    if (completed(now_.result.stop_reason) && is_curtain(c_)) {
      regrid(domain_, now_.state, domain_.whole.partition());
      plane.remaining_flow = remaining_flow(domain_, now_.state);
    }
    plane.linear_iterations = stepper_.system().iterations();
    RunResult whole = result();
    whole.plane = std::move(plane);
    return whole;
  }

 private:
  [[nodiscard]] bool timed_out() const {
    return control::reached(now_.state.time, c_.stop.time.value_or(infinity));
  }

  /// Whether the run has ended. Sets its stop reason if the time is up or all the holes have ended.
  bool over() {
    RunResult& result = now_.result;
    const std::vector<HoleState>& holes = now_.state.holes;
    if (result.stop_reason != StopReason::running) return true;
    if (timed_out()) {
      result.stop_reason = StopReason::time;
    } else if (std::none_of(holes.begin(), holes.end(), [](const HoleState& hole) {
                 return hole.reason == StopReason::running;
               })) {
      // The last hole to end gives the reason. Ties go by the order of StopReason.
      const HoleState& last = *std::max_element(
          holes.rbegin(), holes.rend(), [](const HoleState& a, const HoleState& b) {
            return std::pair(a.end, a.reason) < std::pair(b.end, b.reason);
          });
      result.stop_reason = last.reason;
      const auto has_set = [](const HoleState& hole) {
        return hole.reason == StopReason::refusal && hole.control == Control::rate &&
               hole.volume > 0;
      };
      if (std::ranges::any_of(holes, has_set)) result.remark = control::impossible_rate().remark;
    } else if (now_.state.time > control::longest_run) {
      const Sample& last = result.history.back();
      result.stop_reason = StopReason::endless;
      result.remark =
          control::endless(last.time, last.radius - c_.borehole.radius, last.pressure).remark;
    }
    if (completed(result.stop_reason) && now_.state.injected() == 0)
      result.remark = why_nothing_entered(c_);
    return result.stop_reason != StopReason::running;
  }

  /// Whether it would take ten million steps to double the time since the pumps last changed.
  [[nodiscard]] bool stagnates() const {
    constexpr std::size_t steps = 1000;
    const std::vector<Sample>& history = now_.result.history;
    const State& state = now_.state;
    return history.size() > steps && state.time - history[history.size() - steps].time <
                                         1e-4 * (state.time - state.last_discontinuity);
  }

  /// False if it fails.
  bool step() {
    State& state = now_.state;
    RunResult& result = now_.result;
    const double end = control::reached(state.time, end_) ? infinity : end_;
    const double forced_time =
        forced_times_.next(state.time, std::min(end, next_pump_time(domain_, state)));
    if (std::none_of(state.holes.begin(), state.holes.end(),
                     [](const HoleState& hole) { return hole.activated(); })) {
      state.time = forced_time;
      result.history.push_back(sample_of(domain_, state));
      update_wells(domain_, state);
      return true;
    }
    flows_ = {};
    if (balancer_.update(domain_, state)) stepper_.forget_cells();
    std::optional<Advance> advance =
        stepper_.advance(state, forced_time, end_ / tuning::least_steps);
    if (!advance && end_holes_in_solid_grout(domain_, state)) {
      update_wells(domain_, state);
      return true;
    }
    if (!advance || stagnates()) {
      result.stop_reason = StopReason::failed;
      result.remark = fmt::format(
          "at t = {:.6g} s, with the front at {:.6g} m, {}", state.time,
          equal_radius(domain_, state, state.area),
          (advance ? "the steps have become too short to finish: " : "") + stepper_.failure());
      return false;
    }
    ++result.steps;
    result.stop_reason =
        apply_stops(domain_, state, advance->state, advance->sample).value_or(StopReason::running);
    state = std::move(advance->state);
    flows_ = std::move(advance->flows);
    result.history.push_back(std::move(advance->sample));
    if (now_.edge_time == infinity && touches_edge(domain_, state)) now_.edge_time = state.time;
    if (result.stop_reason == StopReason::running && !timed_out()) update_wells(domain_, state);
    return true;
  }

  /// At the set times, as each hole ends, and else whenever the spread has grown by its share of
  /// the plane.
  [[nodiscard]] bool wants_snapshot() const {
    const State& state = now_.state;
    if (control::includes_time(snapshot_times_, state.time) ||
        control::includes_time(c_.output.times, state.time))
      return true;
    if (c_.output.snapshots == 0) return false;
    const PlaneGrid& grid = domain_.plane.grid;
    const double reach = std::min(c_.stop.radius.value_or(infinity),
                                  grid.cell * std::sqrt(1.0 * grid.columns * grid.rows) / 2);
    return std::any_of(state.holes.begin(), state.holes.end(),
                       [&state](const HoleState& hole) { return hole.end == state.time; }) ||
           (end_ == infinity && now_.result.history.back().radius >=
                                    now_.last_snapshot_radius + reach / c_.output.snapshots);
  }

  /// Returns whether it is a new one.
  bool snapshot() {
    const LogScope logged(LogEvent::planar_output);
    if (now_.last_snapshot_time == now_.state.time) return false;
    if (fields_.snapshot)
      fields_.snapshot(now_.snapshots, now_.state.time, fields_of(domain_, now_.state, flows_));
    ++now_.snapshots;
    now_.last_snapshot_time = now_.state.time;
    now_.last_snapshot_radius = now_.result.history.back().radius;
    return true;
  }

  void count() {
    now_.result.rejected_steps = before_.rejected_steps + stepper_.rejected();
    now_.result.newton_iterations = before_.newton_iterations + stepper_.system().solves();
    now_.result.solve_seconds =
        before_.solve_seconds +
        std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }

  RunResult result() {
    count();
    RunResult result = now_.result;
    result.peak_pressure = peak_pressure(now_.state, result.history);
    result.jacking_time = jacking_time(domain_, now_.state, result);
    return result;
  }

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  const Case& c_;
  Domain domain_;
  Stepper stepper_;
  LoadBalancer balancer_;
  const Observer& observer_;
  const PlaneObserver& fields_;
  double end_;
  std::vector<double> snapshot_times_;
  control::ForcedTimes forced_times_;
  Progress now_;
  RunResult before_;  ///< the counts at a restart
  Flows flows_;
};

}  // namespace
}  // namespace planar

RunResult solve_planar(const Case& c, const Ranks& ranks, const Observer& observer,
                       const PlaneObserver& fields) {
  const LogScope logged(LogEvent::planar_solve);
  if (!c.joints.empty() || !c.mix_changes.empty() || c.ground.influence_radius)
    throw std::invalid_argument("a plane cannot have several joints, mixes or displaced water");
  if (c.filtration) throw std::invalid_argument("a plane cannot have filtration");
  if (c.fracture.non_local() && !c.splits() && c.fracture.elastic_ground().toughness > 0)
    throw std::invalid_argument("an open joint in a plane cannot have a toughness");
  if (const std::optional<planar::MemoryShortage> shortage = planar::memory_shortage(c, ranks))
    throw std::runtime_error(fmt::format("{}\n  {}", shortage->problem, shortage->remedy));
  const Case filled = after_filling(c);
  RunResult result = planar::Run(filled, ranks, observer, fields).march();
  note_filling(c, result);
  return result;
}

}  // namespace groutflow
