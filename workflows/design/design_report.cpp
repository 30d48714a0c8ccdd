#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "postproc/planned_limits.hpp"
#include "workflows/design/design.hpp"

namespace groutflow {
namespace {

using Style = Curve::Style;

constexpr std::size_t most_test_plots = 12;

Plot limits_by_depth(std::vector<StageResult> stages) {
  std::stable_sort(stages.begin(), stages.end(), [](const StageResult& a, const StageResult& b) {
    return a.values.depth < b.values.depth;
  });
  Plot plot{"limits",
            "Limits by depth",
            "Pressures at the joint.",
            {"Vertical depth (m)", 0},
            {"Pressure (MPa)", -infinity, infinity, true}};
  const auto add = [&](const std::string& label, Ink ink, Style line, const auto& value) {
    Curve curve{label, Style::dots, ink};
    for (const StageResult& stage : stages) {
      curve.x.push_back(stage.values.depth.value_or(0));
      curve.y.push_back(value(stage).value_or(std::nan("")) / 1e6);
    }
    plot.curves.push_back(curve);
    plot.curves.push_back({"", line, ink, curve.x, curve.y});
  };
  constexpr std::array inks{Ink::green, Ink::purple, Ink::red};
  for (std::size_t i = 0; i < hazards.size(); ++i)
    add(words_for(hazards.at(i)), inks.at(i), Style::dashes,
        [i](const StageResult& stage) { return stage.limits[hazards.at(i)]; });
  add("allowed", Ink::blue, Style::line,
      [](const StageResult& stage) { return stage.limits.allowed_pressure(); });
  add("planned", Ink::orange, Style::line,
      [](const StageResult& stage) { return stage.values.pressure; });
  return plot;
}

Plot normalised_chart(const std::vector<StageResult>& stages, double cone_angle) {
  Curve points{"", Style::dots, Ink::orange};
  double widest = 2;
  double highest = 6;
  for (const StageResult& stage : stages) {
    if (!stage.uplift) continue;
    const Uplift& uplift = stage.uplift->uplift;
    points.label = stage.values.pressure ? "planned" : "allowed";
    widest = std::max(widest, 1.2 * points.x.emplace_back(uplift.spread / uplift.ground.depth));
    const double pressure =
        stage.values.pressure.value_or(stage.limits.allowed_pressure().value_or(0));
    highest = std::max(highest, 1.2 * points.y.emplace_back(uplift.normalised(pressure)));
  }
  Plot plot{"uplift",
            "Normalised uplift chart",
            "The ground is lifted above the curve of its cone angle.",
            {"Spread over depth", 0, widest},
            {"k1 P / (3 \u03C1 g h)", 0, highest},
            {points}};
  const auto add = [&](double angle, Style style, Ink ink) {
    Curve& curve = plot.curves.emplace_back(
        Curve{fmt::format("{} deg", display::number(angle * 180 / pi)), style, ink});
    for (int i = 1; i <= 300; ++i) {
      curve.x.push_back(widest * std::pow(i / 300.0, 2));
      curve.y.push_back(std::min(Uplift{{1, 1, angle}, curve.x.back()}.k2(), 10 * highest));
    }
  };
  add(cone_angle, Style::line, Ink::blue);
  for (const auto& [angle, ink] : {std::pair{pi / 6, Ink::green}, std::pair{pi / 4, Ink::grey},
                                   std::pair{pi / 3, Ink::purple}}) {
    if (std::abs(angle - cone_angle) > 1e-6) add(angle, Style::dashes, ink);
  }
  return plot;
}

Plot growth_chart(const JointResult& result) {
  const Rock& rock = result.joint.rock;
  Curve driving{"K_eq", Style::line, Ink::blue};
  Curve resisting{"toughness", Style::line, Ink::red};
  for (int degree = -120; degree <= 120; ++degree) {
    driving.x.push_back(degree);
    driving.y.push_back(
        equivalent_intensity(rock.elastic.roots(), result.growth.intensity, degree * pi / 180) /
        1e6);
    resisting.y.push_back(rock.toughness_at(degree * pi / 180) / 1e6);
  }
  resisting.x = driving.x;
  return {"growth",
          fmt::format("Joint growth at {}", display::metres(result.depth)),
          fmt::format("At its limit of {}. It grows where the curves meet.",
                      display::pressure(result.max_pressure)),
          {"Angle from the joint (deg)", -120, 120},
          {"Stress intensity (MPa \u221Am)", 0},
          {driving, resisting}};
}

Plot step_chart(const WaterResult& result, std::size_t number) {
  Curve rising{"rising pressure", Style::line, Ink::blue, {0}, {0}};
  Curve falling{"falling pressure", Style::dashes, Ink::orange};
  const std::vector<WaterStep>& steps = result.test.steps;
  const auto peak = std::ranges::max_element(steps, {}, &WaterStep::effective_pressure);
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    const auto add = [&step](Curve& curve) {
      curve.x.push_back(step->effective_pressure / 1e6);
      curve.y.push_back(step->rate * 6e4);
    };
    if (step <= peak) add(rising);
    if (step >= peak && peak + 1 != steps.end()) add(falling);
  }
  return {fmt::format("water-test-{}", number),
          fmt::format("Steps of {}", result.test.name()),
          fmt::format("Read as {}: {} Lu.", name(result.reading.pattern),
                      display::number(result.reading.lugeon, 3)),
          {"Effective pressure (MPa)", 0},
          {"Flow (L/min)", 0},
          {rising,
           falling,
           {"", Style::dots, Ink::orange, falling.x, falling.y},
           {"", Style::dots, Ink::blue, rising.x, rising.y}}};
}

}  // namespace

Report design_report(const Design& design) {
  Report report{design.site.title,
                "Design limits",
                findings_of(design),
                design.warnings,
                {},
                emit_yaml(design.site.resolved)};
  if (!design.stages.empty()) report.plots.push_back(limits_by_depth(design.stages));
  if (design.site.uplift)
    report.plots.push_back(normalised_chart(design.stages, design.site.uplift->cone_angle));
  const JointResult* weakest = design.joint ? &*design.joint : nullptr;
  for (const StageResult& stage : design.stages) {
    if (stage.joint && (weakest == nullptr || stage.joint->max_pressure < weakest->max_pressure))
      weakest = &*stage.joint;
  }
  if (weakest != nullptr) report.plots.push_back(growth_chart(*weakest));
  for (std::size_t i = 0; i < std::min(design.water.size(), most_test_plots); ++i) {
    if (!design.water[i].test.steps.empty())
      report.plots.push_back(step_chart(design.water[i], i + 1));
  }
  return report;
}

}  // namespace groutflow
