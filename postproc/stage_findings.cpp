#include "postproc/stage_findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/grout/mixes.hpp"
#include "models/joints.hpp"
#include "postproc/moment.hpp"

namespace groutflow {
namespace {

std::string remark_on(const Case& c, const StageJoint& joint, const RunResult& own,
                      double first_flow) {
  if (!c.admits(joint)) return "too narrow for the grout";
  const auto wet =
      std::ranges::find_if(own.history, [](const Sample& one) { return one.volume > 0; });
  if (wet == own.history.end()) return joint.fracture.aperture > 0 ? "" : "not split";
  if (joint.fracture.aperture > 0) return own.peak_jacked_radius() > 0 ? "jacked" : "";
  return wet->time > first_flow ? "split at " + moment(c, (wet - 1)->time) : "split";
}

void add_joints(Findings& findings, const Case& c, const RunResult& run) {
  const double take = run.history.back().volume;
  const auto wet =
      std::ranges::find_if(run.history, [](const Sample& one) { return one.volume > 0; });
  const double first_flow = wet == run.history.end() ? infinity : wet->time;
  TextTable table{
      "Joints",
      {"Joint", "Count", "Aperture before", "Front radius", "Take of one", "Share of the take", ""},
      {}};
  int all = 0;
  int grouted = 0;
  for (std::size_t i = 0; i < c.joints.size(); ++i) {
    const StageJoint& joint = c.joints[i];
    const Sample& last = run.joints[i].history.back();
    all += joint.count;
    grouted += last.volume > 0 ? joint.count : 0;
    table.rows.push_back(
        {joint.name, std::to_string(joint.count), display::millimetres(joint.fracture.aperture),
         last.volume > 0 ? display::metres(last.radius) : "-", display::litres(last.volume),
         take > 0 ? display::percent(joint.count * last.volume / take) : "-",
         remark_on(c, joint, run.joints[i], first_flow)});
  }
  findings.tables.push_back(std::move(table));
  if (take == 0) return;

  const Sealing sealing = sealing_of(c, run);
  findings.answer.push_back(fmt::format(
      "Grout entered {} of {} joints. It spread {} at most, and {} at least{}.", grouted, all,
      display::metres(run.history.back().radius), display::metres(sealing.least_radius),
      any_open(c) && grouted < all ? " in those that were open to it" : ""));
  if (!sealing.grouted_share) return;
  findings.answer.push_back(fmt::format(
      "They had {} of the transmissivity{}.", display::percent(*sealing.grouted_share),
      sealing.lugeon_left
          ? fmt::format(": {} Lu are left of {}", display::number(*sealing.lugeon_left, 3),
                        display::number(sealing.lugeon_before.value_or(0), 3))
          : ""));
}

/// The first mix, and then each that arrived.
std::vector<MixArrival> batches_of(const RunResult& run) {
  std::vector<MixArrival> batches{{0, 0, 0}};
  batches.insert(batches.end(), run.mix_arrivals.begin(), run.mix_arrivals.end());
  return batches;
}

double take_of(const std::vector<MixArrival>& batches, std::size_t i, const RunResult& run) {
  return (i + 1 < batches.size() ? batches[i + 1].volume : run.history.back().volume) -
         batches[i].volume;
}

void add_mixes(Findings& findings, const Case& c, const RunResult& run) {
  const std::vector<MixArrival> batches = batches_of(run);
  TextTable table{"Mixes", {"Mix", "Reached the ground", "Take"}, {}};
  for (std::size_t i = 0; i < batches.size(); ++i) {
    if (take_of(batches, i, run) <= 0) continue;
    table.rows.push_back({mix_name(c, batches[i].mix),
                          batches[i].volume > 0 ? "at " + moment(c, batches[i].time) : "first",
                          display::litres(take_of(batches, i, run))});
  }
  if (!table.rows.empty()) findings.tables.push_back(std::move(table));
}

void warn_of_mixes(std::vector<std::string>& warnings, const Case& c, const RunResult& run) {
  const std::vector<MixArrival> batches = batches_of(run);
  const double end = run.history.back().time;
  std::vector<bool> told(c.mixes.size() + 1);
  for (std::size_t i = 1; i < batches.size(); ++i) {
    const std::size_t mix = batches[i].mix;
    const Grout& grout = c.grout_of(mix);
    const double oldest = grout.clock_time(end, batches[i].time);
    if (told[mix]) continue;
    if (i + 1 < batches.size() && take_of(batches, i, run) == 0 && batches[i].volume > 0) {
      warnings.push_back(fmt::format(
          "None of mix {} was pumped: the change to mix {} was due no later. Check their order.",
          mix_name(c, mix), mix_name(c, batches[i + 1].mix)));
      told[mix] = true;
    } else if (mix > 0 && oldest > grout.valid_until.value_or(infinity) * (1 + 1e-12)) {
      warnings.push_back(
          fmt::format("The run outlives the measured curve of mix {}: it is {} old, and the curve "
                      "is valid until "
                      "{} (valid_until). The rest is extrapolation.",
                      mix_name(c, mix), display::duration(oldest),
                      display::duration(grout.valid_until.value_or(0))));
      told[mix] = true;
    }
  }
  if (run.mix_arrivals.size() < c.mix_changes.size() && completed(run.stop_reason))
    warnings.push_back(fmt::format("The run ended before mix {} reached the ground.",
                                   mix_name(c, c.mix_changes[run.mix_arrivals.size()].mix)));
}

void warn_of_water(std::vector<std::string>& warnings, const Case& c, const RunResult& run) {
  const double reach = c.ground.influence_radius.value_or(infinity);
  for (std::size_t i = 0; i < joint_count(c); ++i) {
    const Fracture& fracture = c.joints.empty() ? c.fracture : c.joints[i].fracture;
    const std::vector<Sample>& history = joint_run(run, i).history;
    const auto past =
        std::ranges::find_if(history, [reach](const Sample& one) { return one.radius > reach; });
    if (fracture.aperture == 0 || past == history.end()) continue;
    warnings.push_back(fmt::format(
        "The grout passes ground.influence_radius of {} by {}, and the water does not resist from "
        "there on. Give a radius beyond the spread.",
        display::metres(reach), moment(c, past->time)));
    return;
  }
}

}  // namespace

void add_stage_findings(Findings& findings, const Case& c, const RunResult& run) {
  if (!run.joints.empty()) add_joints(findings, c, run);
  if (!c.mixes.empty()) add_mixes(findings, c, run);
}

void add_stage_warnings(std::vector<std::string>& warnings, const Case& c, const RunResult& run) {
  warn_of_mixes(warnings, c, run);
  warn_of_water(warnings, c, run);
}

}  // namespace groutflow
