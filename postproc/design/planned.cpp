#include "postproc/design/planned.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/design/joint.hpp"
#include "models/design/uplift.hpp"
#include "models/limits.hpp"

namespace groutflow {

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
  double gin = 0;
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  for (const PumpPeriod& period : periods)
    gin = period.pause() ? gin : std::max({gin, period.gin.from, period.gin.to});
  const auto planned = [&](double ceiling, std::optional<double> stop,
                           const auto& reached) -> std::optional<double> {
    const double least = std::min(ceiling, stop.value_or(infinity));
    if (least < infinity) return least;
    return c.limits && run != nullptr ? std::optional(reached()) : std::nullopt;
  };
  const auto lower = [](const Sample& a, const Sample& b) { return a.gin() < b.gin(); };
  return passed_limits(
      limits,
      planned(highest_pressure(periods), c.stop.pressure, [run] { return run->peak_pressure; }),
      planned(gin, c.stop.gin, [&] {
        return std::max_element(run->history.begin(), run->history.end(), lower)->gin();
      }));
}

}  // namespace groutflow
