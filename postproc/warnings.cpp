#include "postproc/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/grout/mixes.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"
#include "models/pump/zero_take.hpp"
#include "postproc/hole_warnings.hpp"
#include "postproc/moment.hpp"
#include "postproc/plane_findings.hpp"
#include "postproc/planned_limits.hpp"
#include "postproc/stage_findings.hpp"

namespace groutflow {
namespace {

using History = std::vector<Sample>;
using Warning = std::optional<std::string>;
/// The result of a check on a single hole's case and run.
using AtHole = std::optional<HoleWarning>;

constexpr double laminar_reynolds = 1000;
constexpr double small_share = 0.1;
/// The flow in a joint with less than this share of the take is not checked.
constexpr double notable_share = 1e-3;

/// Returns the last sample for which `breaks` is true, provided that it is the final sample or that
/// over a tenth of the take entered during such samples. Otherwise it returns null: every run
/// violates the model's assumptions in its first instants, with no lasting effect.
template <class Breaks>
const Sample* lasting_violation(const History& history, const Breaks& breaks) {
  const Sample* last = nullptr;
  double volume = 0;
  double before = 0;
  for (const Sample& sample : history) {
    if (sample.rate > 0 && breaks(sample)) {
      volume += sample.volume - before;
      last = &sample;
    }
    before = sample.volume;
  }
  return last == &history.back() || volume > small_share * history.back().volume ? last : nullptr;
}

AtHole turbulence(const Case& c, const RunResult& run) {
  const Sample* sample = lasting_violation(
      run.history, [](const Sample& one) { return one.reynolds > laminar_reynolds; });
  if (sample == nullptr) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "The Reynolds number at the hole is {} at {}. Above {} the flow may be turbulent, "
          "and would need more pressure than lubrication theory gives.",
          display::number(sample->reynolds, 3), moment(c, sample->time), laminar_reynolds),
      sample->reynolds};
}

AtHole inertia(const Case& c, const RunResult& run) {
  const auto dynamic_pressure = [&c](const Sample& sample) {
    if (sample.aperture <= 0) return 0.0;
    const double speed = sample.rate / (2 * pi * c.borehole.radius * sample.aperture);
    return c.grout.density * speed * speed / 2;
  };
  const Sample* sample = lasting_violation(run.history, [&](const Sample& one) {
    // Below 1 Pa, both pressures are only rounding errors after the pump has stopped.
    return dynamic_pressure(one) > std::max(1.0, small_share * (one.pressure - c.entry_pressure()));
  });
  if (sample == nullptr) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "Inertia matters at the hole: the dynamic pressure is {} at {}, against a driving "
          "pressure of {}. Lubrication theory leaves it out.",
          display::pressure(dynamic_pressure(*sample)), moment(c, sample->time),
          display::pressure(sample->pressure - c.entry_pressure())),
      dynamic_pressure(*sample)};
}

AtHole thick_fracture(const Case& c, const RunResult& run) {
  const Sample& last = run.history.back();
  const double penetration = last.radius - c.borehole.radius;
  if (last.aperture <= small_share * penetration) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "The aperture ({}) is not small against the radius of the spread ({} from the wall). "
          "Lubrication theory needs under a tenth.",
          display::millimetres(last.aperture), display::metres(penetration)),
      last.aperture / penetration};
}

AtHole outlived_curve(const Case& c, const RunResult& run) {
  const auto wet = std::find_if(run.history.begin(), run.history.end(),
                                [](const Sample& one) { return one.volume > 0; });
  const double first_entry = wet == run.history.begin() ? 0 : (wet - 1)->time;
  const Sample& last = run.history.back();
  // In a plane the clock starts with each hole, which may also push the older grout of another.
  const double oldest = last.holes.empty() ? c.grout.clock_time(last.time, first_entry)
                                           : last.holes.front().oldest_age;
  if (oldest <= c.grout.valid_until.value_or(infinity) * (1 + 1e-12)) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "The run outlives the grout's measured curve: the grout is {} old, and the curve is "
          "valid until {} (valid_until). The rest is extrapolation.",
          display::duration(oldest), display::duration(c.grout.valid_until.value_or(0))),
      oldest};
}

/// The end of the jacking warning, for a wall law that does not hold above the normal stress.
std::string_view jacking_left_out(const Case& c) {
  return c.fracture.deforms() ? "where this model does not hold: the walls have parted, and the "
                                "run has kept their last stiffness. The elastic model applies there"
                              : "which the rigid model leaves out";
}

AtHole jacked_beyond_law(const Case& c, const RunResult& run) {
  if (c.fracture.behaviour().valid_when_jacked) return std::nullopt;
  const double limit = c.ground.stress_across().value_or(infinity);
  const double peak = run.peak_pressure;
  if (peak <= limit) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "The pressure reaches {}, above the {} of {}. A real joint may be jacked open, {}.",
          display::pressure(peak), c.ground.name_of_stress(), display::pressure(limit),
          jacking_left_out(c)),
      peak - limit};
}

Warning jacked_by_weight(const Case& c, const RunResult& run) {
  if (!c.plane || c.fracture.behaviour().valid_when_jacked || !c.ground.normal_stress ||
      run.peak(&GroundResponse::overpressure) <= c.opening_threshold() * (1 + 1e-3))
    return std::nullopt;
  return fmt::format(
      "Away from the holes, the grout's pressure exceeds the normal stress. A real joint may be "
      "jacked open there, {}.",
      jacking_left_out(c));
}

AtHole impossible_pressure(const Case& /*c*/, const RunResult& run) {
  // A run that ended for this reason says so in its remark.
  const bool told =
      run.stop_reason == StopReason::refusal && run.history.back().limit == Limit::rate;
  if (run.peak_pressure <= strongest_pump || (told && run.peak_pressure < 2 * strongest_pump))
    return std::nullopt;
  return HoleWarning{
      fmt::format(
          "The pressure reaches {}, more than a grout pump gives. Give injection.pressure as the "
          "pump's limit.",
          display::pressure(run.peak_pressure)),
      run.peak_pressure};
}

Warning endless_opening(const Case& /*c*/, const RunResult& run) {
  if (run.never_refuses != true || run.stop_reason == StopReason::runaway) return std::nullopt;
  return "If pumping went on under its last limits, the fracture would keep opening: "
         "it will never refuse. Lower the pressure, or limit the volume.";
}

AtHole shallow_opening(const Case& c, const RunResult& run) {
  if (!c.fracture.non_local() || !c.ground.depth) return std::nullopt;
  const double limit = *c.ground.depth * (c.ground.free_surface ? 2 : 0.5);
  const auto wide = std::ranges::find_if(
      run.history, [limit](const Sample& one) { return one.jacked_radius > limit; });
  if (wide == run.history.end()) return std::nullopt;
  const std::string_view consequence =
      c.ground.free_surface
          ? "A real fracture so shallow curves up to the surface, and this one stays level."
          : "The ground above then bends more easily than the elastic full space, so the opening "
            "and the heave are understated. Give ground.free_surface: true.";
  return HoleWarning{
      fmt::format("The open radius passes {} the depth of {} by {}. {}",
                  c.ground.free_surface ? "twice" : "half", display::metres(*c.ground.depth),
                  moment(c, wide->time), consequence),
      -wide->time};
}

/// Whether the cakes have met, short of the front.
bool screened_out(const Profile& profile) {
  if (profile.cake.empty()) return false;
  const double widest = std::ranges::max(profile.aperture);
  for (std::size_t point = 1; point < 7 * profile.cake.size() / 8; ++point) {
    if (profile.aperture[point] - 2 * profile.cake[point] < 1e-3 * widest &&
        profile.cake[point] > 0.01 * widest)
      return true;
  }
  return false;
}

AtHole screen_out(const Case& c, const RunResult& run) {
  if (!c.filtration || !c.fracture.non_local() || run.stop_reason == StopReason::clogged)
    return std::nullopt;
  const auto first = std::ranges::find_if(run.profiles, [&run](const Profile& profile) {
    const auto now = std::ranges::lower_bound(run.history, profile.time, {}, &Sample::time);
    return now != run.history.end() && now->rate > 0 && screened_out(profile);
  });
  if (first == run.profiles.end()) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "At {}, the pump is feeding a fracture that its filter cake has sealed short of the "
          "front (a screen-out). Suction holds the walls together beyond the seal, where real "
          "ground may break through. The spread may then be understated, and the pressure "
          "overstated.",
          moment(c, first->time)),
      -first->time};
}

Warning leaks_after_setting(const Case& c) {
  if (!any_leak_off(c) || !any_mix_changes_with_time(c)) return std::nullopt;
  return "Carter's leak-off does not slow as the grout thickens, and goes on after it has set. "
         "From then on the leaked volume is overstated, and the vein and the heave that remain are "
         "understated.";
}

Warning lifted_ground(const Case& c, const RunResult& run) {
  const auto lifted = std::find_if(run.history.begin(), run.history.end(),
                                   [](const Sample& one) { return one.ground.uplift > 1 + 1e-6; });
  if (lifted == run.history.end()) return std::nullopt;
  return fmt::format(
      "The uplift force exceeds the weight of the cone of ground above by {}. The ground may be "
      "lifted: lower the pressure, or give stop.uplift.",
      moment(c, lifted->time));
}

AtHole early_stop(const Case& c, const RunResult& run) {
  const Sample& last = run.history.back();
  const bool on_pump =
      run.stop_reason == StopReason::pressure || run.stop_reason == StopReason::rate;
  if (!on_pump || !any_deforms(c) || last.radius > 5 * c.borehole.radius) return std::nullopt;
  return HoleWarning{
      fmt::format(
          "stop.{} was met while the spread was hardly wider than the hole. A fracture is stiffest "
          "then, and may take grout more easily later.{}",
          name(run.stop_reason),
          run.stop_reason == StopReason::pressure
              ? " To cap the pressure and go on, give injection.pressure instead."
              : " Try stop.rate_duration."),
      -last.radius};
}

AtHole unmet_stops(const Case& c, const RunResult& run) {
  if (c.stop == Stops()) return std::nullopt;
  if (run.stop_reason == StopReason::clogged)
    return HoleWarning{"The fracture clogged before it met any of the case's stops.", 0};
  if (run.stop_reason != StopReason::refusal) return std::nullopt;
  return HoleWarning{"The grout refused before it met any of the case's stops.", 0};
}

Warning missed_times(const Case& c, const RunResult& run) {
  const double end = run.history.back().time;
  if (c.output.times.empty() || c.output.times.back() <= end * (1 + 1e-9)) return std::nullopt;
  return fmt::format("The run ended at {}, so the later of output.times have no profile.",
                     moment(c, end));
}

std::string large_error(const Case& c, const RunResult& run) {
  const std::optional<DiscretisationError>& error = run.discretisation_error;
  const std::string_view remedy = c.numerics.adapt
                                      ? "Raise numerics.refinement"
                                      : "Raise numerics.cells, or give numerics.adapt: true";
  if (!error)
    return fmt::format(
        "There is no estimate of the discretisation error: the case could not be solved on a "
        "second mesh. {}, and compare.",
        remedy);
  std::vector<std::string> figures;
  for (const auto& [figure, relative] :
       {std::pair{"radius", error->radius}, {"take", error->volume}, {"time", error->time}}) {
    if (relative > 1e-3)
      figures.push_back(fmt::format("{} in the {}", display::percent(relative), figure));
  }
  return fmt::format(
      "The mesh resolves this run badly: with {} cells, the estimated discretisation error is {}. "
      "{}.",
      run.radial_cells, listed({figures.begin(), figures.end()}, "and"), remedy);
}

/// Why a hole's pump cannot make grout enter, if that is so.
AtHole weak_pump(const Case& alone) {
  const std::vector<PumpPeriod> periods = pump_periods(alone.injection);
  if (first_flow_time(periods, alone.breakdown_pressure())) return std::nullopt;
  return HoleWarning{zero_take(first_to_open(alone), periods).remark, alone.breakdown_pressure()};
}

/// The holes of a run, each as a case and a run of its own.
class Holes {
 public:
  Holes(const Case& c, const RunResult& run) : c_(c), run_(run) {
    for (std::size_t i = 0; i < run.joints.size(); ++i) joints_.push_back(joint_case(c, i));
    for (std::size_t i = 0; i < (run.plane ? hole_count(c) : 1); ++i) {
      RunResult own = hole_run(run, i);
      if (!own.history.empty()) holes_.emplace_back(hole_case(c, i), std::move(own));
    }
  }

  /// A check's warning for the worst hole that took grout.
  [[nodiscard]] Warning worst(AtHole (*check)(const Case&, const RunResult&)) const {
    WorstHole found;
    for (const auto& [alone, run] : holes_) {
      if (run.history.back().volume > 0) found.add(alone, check(alone, run));
    }
    return found.text(c_);
  }

  /// The same for a check of the fracture itself. In a stage, it looks at each joint that has more
  /// than `least_share` of the take.
  [[nodiscard]] Warning worst_fracture(AtHole (*check)(const Case&, const RunResult&),
                                       double least_share = 0) const {
    if (joints_.empty()) return worst(check);
    WorstHole found;
    for (std::size_t i = 0; i < joints_.size(); ++i) {
      const RunResult& own = run_.joints[i];
      if (c_.joints[i].count * own.history.back().volume > least_share * run_.history.back().volume)
        found.add(c_.joints[i].name, check(joints_[i], own));
    }
    return found.text("In joint");
  }

  [[nodiscard]] Warning took_nothing() const {
    WorstHole found;
    for (const auto& [alone, run] : holes_) {
      if (run.history.back().volume > 0 || run.stop_reason != StopReason::refusal) continue;
      found.add(alone,
                weak_pump(alone).value_or(HoleWarning{
                    "No grout entered: the joint is too tight at the hole, or blocked.", 0}));
    }
    return found.text(c_);
  }

 private:
  const Case& c_;
  const RunResult& run_;
  std::vector<Case> joints_;
  std::vector<std::pair<Case, RunResult>> holes_;
};

}  // namespace

std::vector<std::string> warnings_before_run(const Case& c) {
  std::vector<std::string> warnings = passed_limits(c);
  WorstHole weakest;
  for (std::size_t hole = 0; hole < hole_count(c); ++hole) {
    const Case alone = hole_case(c, hole);
    weakest.add(alone, weak_pump(alone));
  }
  if (Warning warning = weakest.text(c)) {
    replace_all(*warning, "No grout entered", "No grout will enter");
    warnings.push_back(std::move(*warning));
  }
  if (const std::optional<double> reach = c.ground.influence_radius;
      reach && any_open(c) && std::max(c.stop.radius, c.stop.least_radius) > reach)
    warnings.push_back(
        fmt::format("ground.influence_radius of {} lies inside the spread that the stop asks for. "
                    "The water does "
                    "not resist beyond it.",
                    display::metres(*reach)));
  return warnings;
}

std::vector<std::string> warnings_of(const Case& c, const RunResult& result) {
  std::vector<std::string> warnings;
  if (result.mesh_in_doubt) warnings.push_back(large_error(c, result));
  if (completed(result.stop_reason) && !result.remark.empty()) warnings.push_back(result.remark);
  if (result.history.empty() || result.history.back().volume == 0) return warnings;
  const Holes holes(c, result);
  const Warning jacked = holes.worst_fracture(jacked_beyond_law);
  const Warning lifted = lifted_ground(c, result);
  // Among several holes it is usual for some to refuse, and their table shows which.
  const Warning unmet = hole_count(c) == 1 ? holes.worst(unmet_stops) : std::nullopt;
  for (const Warning& warning :
       {holes.took_nothing(), holes.worst_fracture(turbulence, notable_share),
        holes.worst_fracture(inertia, notable_share),
        holes.worst_fracture(thick_fracture, notable_share), holes.worst(outlived_curve),
        jacked ? jacked : jacked_by_weight(c, result), holes.worst(impossible_pressure),
        endless_opening(c, result), holes.worst_fracture(shallow_opening),
        holes.worst_fracture(screen_out), leaks_after_setting(c), lifted, holes.worst(early_stop),
        unmet, missed_times(c, result)}) {
    if (warning) warnings.push_back(*warning);
  }
  add_plane_warnings(warnings, c, result);
  add_stage_warnings(warnings, c, result);
  // Without a `limits` section, do not warn again of a hazard that the run's own warnings cover.
  std::vector<Hazard> told;
  if (!c.limits && jacked) told.push_back(Hazard::normal_stress);
  if (!c.limits && lifted) told.push_back(Hazard::uplift);
  for (std::string& warning : passed_limits(c, &result, told))
    warnings.push_back(std::move(warning));
  return warnings;
}

}  // namespace groutflow
