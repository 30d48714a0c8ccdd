#include "postproc/planned_limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/asymptotics.hpp"
#include "models/design/joint.hpp"
#include "models/design/uplift.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"
#include "postproc/hole_warnings.hpp"

namespace groutflow {
namespace {

/// The highest pressure or GIN that the case's ceilings and stops allow, over all pump periods.
struct Planned {
  double highest = 0;
  bool open_ended = false;  ///< in some period nothing bounds it

  void allow(const Ramp& ceiling, std::optional<double> stop) {
    const double bound = std::min(std::max(ceiling.from, ceiling.to), stop.value_or(infinity));
    open_ended = open_ended || bound == infinity;
    if (bound < infinity) highest = std::max(highest, bound);
  }

  void reach(double value) { highest = open_ended ? std::max(highest, value) : highest; }
};

/// One for the pressure against each hazard, and one for the GIN.
using LimitWarnings = std::array<std::optional<HoleWarning>, hazards.size() + 1>;

/// `whose` is "planned" for a site, and "pump's" for a case, whose pump may replay a record.
LimitWarnings limit_warnings(std::string_view whose, const StageLimits& limits,
                             std::optional<double> pressure, std::optional<double> gin) {
  const double factor = limits.caution.safety_factor;
  const std::string margin =
      factor == 1 ? ""
                  : fmt::format(", which includes a safety factor of {}", display::number(factor));
  const auto check = [&](std::string_view what, std::optional<double> planned,
                         std::optional<double> allowed, Hazard hazard,
                         auto show) -> std::optional<HoleWarning> {
    if (!planned || !allowed || *planned <= *allowed * (1 + 1e-9)) return std::nullopt;
    return HoleWarning{fmt::format("The {} {} of {} exceeds the {} limit of {}{}.", whose, what,
                                   show(*planned), words_for(hazard), show(*allowed), margin),
                       *planned / *allowed};
  };
  LimitWarnings warnings;
  for (std::size_t i = 0; i < hazards.size(); ++i)
    warnings.at(i) = check("pressure", pressure, limits.allowed(hazards.at(i)), hazards.at(i),
                           display::pressure);
  warnings.back() = check("GIN", gin, limits.allowed_gin(), Hazard::uplift, display::gin);
  return warnings;
}

/// A wider spread allows less pressure but more GIN. To be safe, the pressure limit uses the radius
/// of the whole body of grout around the hole, and the GIN limit that of the hole's own share.
StageLimits limits_at_end(const Case& alone, const Sample& last) {
  const double body = last.holes.empty() ? 0 : last.holes.front().body_radius;
  StageLimits limits = limits_of(alone, std::max(last.radius, body));
  limits.gin = limits_of(alone, last.radius).gin;
  return limits;
}

/// Checks the case of a single hole. Before a run, `run` is empty.
LimitWarnings hole_warnings(const Case& alone, const RunResult& run,
                            const std::vector<Hazard>& ignored) {
  Planned pressure;
  Planned gin;
  for (const PumpPeriod& period : pump_periods(alone.injection)) {
    if (period.pause()) continue;
    pressure.allow(period.pressure, alone.stop.pressure);
    gin.allow(period.gin, alone.stop.gin);
  }
  const bool took = !run.history.empty() && run.history.back().volume > 0;
  if (alone.limits && took) {
    pressure.reach(run.peak_pressure);
    gin.reach(std::ranges::max(run.history, {}, &Sample::gin).gin());
  }
  StageLimits limits =
      took ? limits_at_end(alone, run.history.back()) : limits_of(alone, std::nullopt);
  for (const Hazard hazard : ignored)
    limits.caution.heeded.at(static_cast<std::size_t>(hazard)) = false;
  return limit_warnings("pump's", limits, pressure.highest, gin.highest);
}

/// The lowest pressures of any joint. The stage's take is at least that of its widest joint, so
/// that joint's GIN is safe.
StageLimits limits_of_joints(const Case& c, std::optional<double> spread) {
  StageLimits limits{{}, {}, c.limits.value_or(DesignLimits()).caution};
  if (!spread) spread = planned_spread(c);
  for (const std::size_t i : admitted_joints(c)) {
    const StageLimits own = limits_of(joint_case(c, i), spread);
    for (const Hazard hazard : hazards) {
      if (own[hazard] && own[hazard] < limits[hazard].value_or(infinity))
        limits[hazard] = own[hazard];
    }
    limits.gin = std::max(limits.gin, own.gin);
  }
  return limits;
}

/// Losses only shorten the spread, so the case without them bounds it.
Case without_losses(Case c) {
  c.filtration.reset();
  c.fracture.leak_off = 0;
  for (StageJoint& joint : c.joints) joint.fracture.leak_off = 0;
  return c;
}

}  // namespace

std::string words_for(Hazard hazard) {
  std::string words(name(hazard));
  replace_all(words, "_", " ");
  return words;
}

std::vector<std::string> passed_limits(const StageLimits& limits, std::optional<double> pressure,
                                       std::optional<double> gin) {
  std::vector<std::string> warnings;
  for (const std::optional<HoleWarning>& warning :
       limit_warnings("planned", limits, pressure, gin)) {
    if (warning) warnings.push_back(warning->text);
  }
  return warnings;
}

std::optional<double> planned_spread(const Case& c) {
  if (c.limits && c.limits->spread) return c.limits->spread;
  const double rest =
      c.borehole.radius + greatest_penetration(without_losses(c)).value_or(infinity);
  const double reach = std::min(rest, c.stop.radius.value_or(infinity));
  return reach < infinity ? std::optional(reach) : std::nullopt;
}

StageLimits limits_of(const Case& c, std::optional<double> spread) {
  if (!c.joints.empty()) return limits_of_joints(c, spread);
  const DesignLimits given = c.limits.value_or(DesignLimits());
  StageLimits limits{{}, {}, given.caution};
  if (c.splits() && !c.limits) return limits;
  if (given.spread || !spread) spread = planned_spread(c);
  const std::optional<Overburden> ground = c.ground.overburden();
  if (ground && spread) {
    const Uplift uplift{*ground, *spread, given.k1};
    limits[Hazard::uplift] = uplift.max_pressure();
    if (!c.splits()) limits.gin = uplift.max_gin(c.fracture.aperture);
  }
  if (!c.splits() && (c.limits || !c.fracture.behaviour().valid_when_jacked))
    limits[Hazard::normal_stress] = c.ground.stress_across();
  if (given.half_length && c.ground.normal_stress) {
    const Joint joint{*c.ground.normal_stress,
                      c.ground.shear_stress,
                      *given.half_length,
                      {{}, {{0, given.toughness}}},
                      {}};
    limits[Hazard::joint_growth] = joint.max_pressure();
  }
  return limits;
}

std::vector<std::string> passed_limits(const Case& c, const RunResult* run,
                                       const std::vector<Hazard>& ignored) {
  std::array<WorstHole, hazards.size() + 1> worst;
  for (std::size_t hole = 0; hole < hole_count(c); ++hole) {
    const Case alone = hole_case(c, hole);
    const LimitWarnings own =
        hole_warnings(alone, run != nullptr ? hole_run(*run, hole) : RunResult(), ignored);
    for (std::size_t i = 0; i < own.size(); ++i) worst.at(i).add(alone, own.at(i));
  }
  std::vector<std::string> warnings;
  for (const WorstHole& one : worst) {
    if (std::optional<std::string> text = one.text(c)) warnings.push_back(std::move(*text));
  }
  return warnings;
}

}  // namespace groutflow
