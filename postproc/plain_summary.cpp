#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <span>
#include "io/text/display.hpp"
#include "models/analytic/zhang.hpp"
#include "models/asymptotics.hpp"
#include "models/grout/mixes.hpp"
#include "models/joints.hpp"
#include "postproc/moment.hpp"
#include "postproc/plane_findings.hpp"
#include "postproc/stage_findings.hpp"
#include "postproc/summary.hpp"

namespace groutflow {
namespace {

std::string refusal(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  if (last.volume == 0) return "no grout entered (refusal)";
  if (!result.remark.empty())
    return !any_mix_changes_with_time(c) ? "the ground takes no more at any pressure (refusal)"
                                         : "the grout has set (refusal)";
  const auto nearly =
      std::find_if(result.history.begin(), result.history.end(),
                   [&last](const Sample& one) { return one.volume >= 0.99 * last.volume; });
  return fmt::format("the grout has come to rest (refusal). 99 % of it was in by {}",
                     moment(c, nearly->time));
}

std::string why_it_stopped(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  switch (result.stop_reason) {
    case StopReason::time:
      return "the set time is over";
    case StopReason::pressure:
      return "the pressure reached " + display::gauge(last.pressure);
    case StopReason::volume:
      return "the take reached " + display::litres(last.volume);
    case StopReason::radius:
      return "the front reached " + display::metres(last.greatest_spread());
    case StopReason::least_radius:
      return fmt::format("the front reached {} in every joint that takes grout",
                         display::metres(c.stop.least_radius.value_or(0)));
    case StopReason::gin:
      return "the GIN reached " + display::gin(last.gin());
    case StopReason::rate:
      return c.stop.rate_duration == 0 ? "the rate fell to " + display::rate(last.rate)
                                       : fmt::format("the rate stayed under {} for {}",
                                                     display::rate(c.stop.rate.value_or(0)),
                                                     display::duration(c.stop.rate_duration));
    case StopReason::penetration:
      return fmt::format("the grout went {} of its greatest penetration",
                         display::percent(c.stop.penetration.value_or(0)));
    case StopReason::uplift:
      return fmt::format("the uplift reached {} of its limit",
                         display::percent(last.ground.uplift));
    case StopReason::heave:
      return "the surface rose by " + display::millimetres(last.ground.heave);
    case StopReason::opening:
      return "the fracture opened by " + display::millimetres(last.ground.opening);
    case StopReason::jacking:
      return "the pressure reached the normal stress, where jacking begins";
    case StopReason::schedule:
      return "the pump's schedule is over";
    case StopReason::refusal:
      return refusal(c, result);
    case StopReason::clogged:
      // Only the ending as a bulb has a remark.
      return result.remark.empty() ? "the filter cakes have met, and stop the flow (clogged)"
                                   : "the filter cake has filled the fracture (clogged)";
    case StopReason::runaway:
      return "the fracture keeps opening and will never refuse (runaway)";
    case StopReason::interrupted:
      return "the run was interrupted before it met a stop";
    default:
      return "the run did not finish";
  }
}

/// Whether there are several holes, or the only hole has its own injection, stops or delay. The
/// case's own pump and stops then do not describe the run.
bool own_pumps(const Case& c) {
  const auto own = [](const Hole& hole) { return hole.injection || hole.stop || hole.delay > 0; };
  return c.plane && (c.plane->holes.size() > 1 || own(c.plane->holes.front()));
}

std::string why_holes_stopped(const Case& c, const RunResult& result) {
  const auto running = [](const PlaneResult::Hole& hole) {
    return hole.reason == StopReason::running;
  };
  const bool cut_short =
      result.plane && std::any_of(result.plane->holes.begin(), result.plane->holes.end(), running);
  return cut_short ? why_it_stopped(c, result) : "every hole has met its stop";
}

/// Lists the ceilings that governed the pump in turn, as in "the rate, then the pressure from 2
/// min".
std::string ceiling_sequence(const Case& c, std::span<const Sample> history) {
  constexpr int most_listed = 6;
  const auto held = [](const Sample& sample) {
    if (sample.limit == Limit::rate && sample.rate == 0) return std::string("a pause");
    return sample.limit == Limit::gin ? std::string("the GIN")
                                      : fmt::format("the {}", name(sample.limit));
  };
  std::string sequence = held(history.front());
  int changes = 0;
  for (std::size_t i = 1; i < history.size(); ++i) {
    if (held(history[i]) == held(history[i - 1]) || ++changes > most_listed) continue;
    sequence += fmt::format(", then {} from {}", held(history[i]), moment(c, history[i - 1].time));
  }
  if (changes > most_listed)
    sequence += fmt::format(", and changed {} more times", changes - most_listed);
  return changes == 0 ? sequence + " throughout" : sequence;
}

using Rows = std::vector<std::vector<std::string>>;

/// A last value, and its peak if that was higher.
std::string with_peak(std::string (*show)(double), double last, double peak) {
  return peak > 1.001 * last ? fmt::format("{} (at most {})", show(last), show(peak)) : show(last);
}

void add_jacking(Rows& rows, const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const std::string onset = moment(c, result.jacking_time.value_or(0));
  if (!result.jacking_time) {
    rows.push_back({"Jacking", "none"});
  } else if (result.peak_jacked_radius() > 0) {
    rows.push_back({"Jacking began", "after " + onset});
    rows.push_back({"Jacked radius",
                    with_peak(display::metres, last.jacked_radius, result.peak_jacked_radius())});
  } else {
    rows.push_back({"Jacking", fmt::format("the pressure {} the normal stress after {}{}",
                                           any_non_local(c) ? "passed" : "reached", onset,
                                           c.joints.empty() && c.fracture.non_local()
                                               ? ", but the toughness has kept the joint shut"
                                               : "")});
  }
  const bool jacked = result.jacking_time && result.peak_jacked_radius() > 0;
  if (!jacked &&
      !any_fracture(c, [](const Fracture& one) { return one.behaviour().opens_before_jacking; }))
    return;
  rows.push_back({"Opening at the hole", with_peak(display::millimetres, last.ground.opening,
                                                   result.peak(&GroundResponse::opening))});
  rows.push_back({"Opened volume", with_peak(display::litres, last.ground.opened_volume,
                                             result.peak(&GroundResponse::opened_volume))});
  if (result.extra_take)
    rows.push_back({"Extra take by jacking", display::litres(*result.extra_take) +
                                                 " over a rigid joint's, under this pump"});
}

/// Adds a row for the place of the greatest heave, unless that place is unknown or lies directly
/// over the hole of a radial run.
void add_heave_place(Rows& rows, const Case& c, const RunResult& result) {
  const GroundResponse& peak = result.at_peak_heave();
  if (peak.heave == 0 || (peak.heave_x == 0 && peak.heave_y == 0 && peak.heave_at_hole == 0))
    return;
  // The top of the heave is flat, so its place is known only to about a hundredth of the depth.
  const double unit = std::pow(10, std::round(std::log10(c.ground.depth.value_or(1) / 100)));
  const auto rounded = [unit](double length) {
    return display::metres(unit * std::round(length / unit) + 0.0);
  };
  if (c.plane) {
    rows.push_back({"Greatest heave at",
                    fmt::format("x = {}, y = {}{}", rounded(peak.heave_x), rounded(peak.heave_y),
                                c.plane->dip > 0 ? ", measured horizontally" : "")});
  } else if (peak.heave_x > 0) {
    rows.push_back({"Greatest heave at", rounded(peak.heave_x) + " from the hole"});
  }
}

void add_ground(Rows& rows, const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const auto* rock = c.joints.empty() ? c.fracture.elastic_ground_if_any() : nullptr;
  if (any_fracture(c, [](const Fracture& one) { return one.aperture > 0 && one.deforms(); }))
    add_jacking(rows, c, result);
  if (rock != nullptr && rock->toughness > 0) {
    if (c.splits()) rows.push_back({"Breakdown pressure", display::gauge(c.breakdown_pressure())});
    rows.push_back(
        {"Stress intensity", display::number(last.stress_intensity / 1e6) + " MPa m^0.5"});
  }
  if (c.ground.overburden()) {
    rows.push_back({"Surface heave", with_peak(display::millimetres, last.ground.heave,
                                               result.peak(&GroundResponse::heave))});
    add_heave_place(rows, c, result);
    rows.push_back({"Uplift force", fmt::format("{} MN: {} of the weight above",
                                                display::number(last.ground.uplift_force / 1e6),
                                                with_peak(display::percent, last.ground.uplift,
                                                          result.peak(&GroundResponse::uplift)))});
  }
}

void add_losses(Rows& rows, const Case& c, const Sample& last) {
  if (!any_losses(c)) return;
  rows.push_back({c.filtration ? "Water lost to the ground" : "Grout lost to the ground",
                  fmt::format("{}; {} of the take is stored", display::litres(last.leaked_volume),
                              display::percent(last.stored_share()))});
  if (c.filtration)
    rows.push_back({"Cake at the hole", display::millimetres(last.cake) + " on each wall"});
  if (!any_deforms(c)) return;
  rows.push_back(
      {"Aperture after draining", display::millimetres(last.drained_aperture) + " at the hole"});
  if (c.ground.overburden())
    rows.push_back({"Heave after draining",
                    display::millimetres(last.ground.drained_heave) + " over the hole"});
}

/// Where in the schedule the run ended, and since when the ground has taken nothing.
void add_pump_remarks(std::vector<std::string>& text, const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  double end = 0;
  const std::vector<PumpStage>& stages = c.injection.stages;
  for (std::size_t i = 0; i + 1 < stages.size(); ++i) {
    end += stages[i].duration;
    if (last.time > end) continue;
    text.push_back(fmt::format("That was in stage {} of {}.", i + 1, stages.size()));
    break;
  }
  const auto full =
      std::find_if(result.history.begin(), result.history.end(),
                   [&last](const Sample& one) { return one.volume >= last.volume * (1 - 1e-6); });
  if (last.limit != Limit::rate && result.stop_reason != StopReason::refusal &&
      full->time < 0.99 * last.time) {
    text.push_back(fmt::format("The ground took no more grout after {}.", moment(c, full->time)));
  }
  const double filled = result.filled_at;
  const auto after_filling = std::ranges::find_if(
      result.history, [filled](const Sample& one) { return filled == 0 || one.time > filled; });
  if (filled > 0)
    text.push_back(fmt::format("The first {} filled the hose and the hole, until {}.",
                               display::litres(c.borehole.dead_volume), moment(c, filled)));
  if (after_filling != result.history.end())
    text.push_back(fmt::format("The pump held {}.",
                               ceiling_sequence(c, {after_filling, result.history.end()})));
}

}  // namespace

Findings run_findings(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const auto paper = completed(result.stop_reason) ? closed_form::zhang_at_stop(c) : std::nullopt;
  const closed_form::ZhangSpread zhang = paper.value_or(closed_form::ZhangSpread{0, 0, 0, 1});
  TextTable table{"At the end of the run", {}, {}};
  Rows& rows = table.rows;
  const auto both = [&](const std::string& label, auto show, double solved, double closed) {
    rows.push_back({label, show(solved)});
    if (paper) rows.back().push_back(show(closed));
  };
  const auto zhang_pressure = [&](double r) { return c.entry_pressure() + zhang.net_pressure(r); };
  const double wall = c.borehole.radius;

  std::vector<std::string> answer{
      fmt::format("Stopped {} {}: {}.", c.time_origin > 0 ? "at" : "after", moment(c, last.time),
                  own_pumps(c) && completed(result.stop_reason) ? why_holes_stopped(c, result)
                                                                : why_it_stopped(c, result))};
  if (last.volume > 0 && !own_pumps(c)) add_pump_remarks(answer, c, result);
  if (paper) table.headings = {"", "groutflow", "Zhang's closed form"};
  both("Time", display::duration, c.time_origin + last.time, zhang.time);
  both(c.plane ? "Radius of equal area" : "Front radius", display::metres, last.radius,
       zhang.radius);
  both("Grout take", display::litres, last.volume, c.injection.ceilings.rate * zhang.time);
  both("Rate", display::rate, last.rate, c.injection.ceilings.rate);
  both("Pressure at the hole", display::gauge, last.pressure, zhang_pressure(wall));
  both("Aperture at the hole", display::millimetres, last.aperture, zhang.aperture(wall));
  for (const ProbeReading& probe : last.probes) {
    const std::string place = display::metres(probe.radius);
    if (!c.plane && probe.radius >= last.radius) {
      rows.push_back({"At " + place, "beyond the front"});
      continue;
    }
    both("Pressure at " + place, display::gauge, probe.pressure, zhang_pressure(probe.radius));
    both("Aperture at " + place, display::millimetres, probe.aperture,
         zhang.aperture(probe.radius));
  }

  if (result.peak_pressure > last.pressure * 1.001)
    rows.push_back(
        {"Highest pressure", display::gauge(result.peak_pressure) +
                                 (last.time > first_instants ? ", after the first second" : "")});
  add_ground(rows, c, result);
  add_losses(rows, c, last);
  std::string gin = display::gin(last.gin());
  if (c.borehole.stage_length)
    gin += fmt::format(" ({}/m)", display::gin(last.gin() / *c.borehole.stage_length));
  if (!own_pumps(c)) rows.push_back({"GIN", gin});
  if (const std::optional<double> greatest = greatest_penetration(c)) {
    rows.push_back({"Penetration", fmt::format("{} of the greatest possible, {}",
                                               display::percent((last.radius - wall) / *greatest),
                                               display::metres(*greatest))});
  }
  for (const Derived& one : c.derived) rows.push_back({one.key, one.account});
  Findings findings{std::move(answer), {std::move(table)}};
  add_plane_findings(findings, c, result);
  add_stage_findings(findings, c, result);
  return findings;
}

std::string plain_summary(const Case& c, const RunResult& result) {
  const Findings findings = run_findings(c, result);
  const TextTable& table = findings.tables.front();
  std::string text = plain_text(c.title, {findings.answer, {}}) + "\n";
  const auto add = [&text](std::vector<std::string> cells) {
    cells.resize(3);
    const std::string line = fmt::format("  {:<25} {:<25} {}", cells[0], cells[1], cells[2]);
    text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  };
  if (!table.headings.empty()) add(table.headings);
  std::for_each(table.rows.begin(), table.rows.end(), add);
  if (!table.headings.empty()) {
    text +=
        "\nThe closed form keeps the full rate at every radius, so it understates the spread.\n";
  }
  if (findings.tables.size() > 1)
    text += plain_text("", {{}, {findings.tables.begin() + 1, findings.tables.end()}});
  return text + fmt::format("\n{} steps in {} ms; mass error {:.1e}.\n", result.steps,
                            display::number(1e3 * result.solve_seconds, 3), result.mass_error());
}

}  // namespace groutflow
