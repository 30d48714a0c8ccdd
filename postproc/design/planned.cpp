#include "postproc/design/planned.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/design/joint.hpp"
#include "models/design/uplift.hpp"
#include "models/limits.hpp"

namespace groutflow {
namespace {

/// The pressure or the GIN that a plan names, over all its periods.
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

}  // namespace

std::string words_for(Hazard hazard) {
  std::string words(name(hazard));
  replace_all(words, "_", " ");
  return words;
}

std::vector<std::string> passed_limits(const StageLimits& limits, std::optional<double> pressure,
                                       std::optional<double> gin) {
  std::vector<std::string> warnings;
  const double factor = limits.caution.safety_factor;
  const std::string margin =
      factor == 1 ? "" : fmt::format(", with a safety factor of {}", display::number(factor));
  const auto check = [&](std::string_view what, std::optional<double> planned,
                         std::optional<double> allowed, Hazard hazard, auto show) {
    if (!planned || !allowed || *planned <= *allowed * (1 + 1e-9)) return;
    warnings.push_back(fmt::format("The planned {} of {} passes the {} limit of {}{}.", what,
                                   show(*planned), words_for(hazard), show(*allowed), margin));
  };
  for (const Hazard hazard : hazards)
    check("pressure", pressure, limits.allowed(hazard), hazard, display::pressure);
  check("GIN", gin, limits.allowed_gin(), Hazard::uplift, display::gin);
  return warnings;
}

std::optional<double> planned_spread(const Case& c) {
  if (c.limits && c.limits->spread) return c.limits->spread;
  const double rest = c.borehole.radius + greatest_penetration(c).value_or(infinity);
  const double reach = std::min(rest, c.stop.radius.value_or(infinity));
  return reach < infinity ? std::optional(reach) : std::nullopt;
}

StageLimits limits_of(const Case& c, std::optional<double> spread) {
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
  if (!c.splits() && (c.limits || std::holds_alternative<Rigid>(c.fracture.walls)))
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

std::vector<std::string> passed_limits(const Case& c, const StageLimits& limits,
                                       const RunResult* run) {
  Planned pressure;
  Planned gin;
  const std::vector<Hole> holes = c.plane ? c.plane->holes : std::vector<Hole>(1);
  for (const Hole& hole : holes) {
    const Stops& stops = hole.stop ? *hole.stop : c.stop;
    for (const PumpPeriod& period : pump_periods(hole.injection ? *hole.injection : c.injection)) {
      if (period.pause()) continue;
      pressure.allow(period.pressure, stops.pressure);
      gin.allow(period.gin, stops.gin);
    }
  }
  if (c.limits && run != nullptr) {
    pressure.reach(run->peak_pressure);
    gin.reach(std::ranges::max(run->history, {}, &Sample::gin).gin());
  }
  return passed_limits(limits, pressure.highest, gin.highest);
}

}  // namespace groutflow
