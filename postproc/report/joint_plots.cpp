#include "postproc/report/joint_plots.hpp"

#include <fmt/format.h>

#include <utility>
#include "io/text/display.hpp"

namespace groutflow {
namespace {

/// More joints than this are drawn as dots against their apertures, with no names.
constexpr std::size_t most_bars = 16;

Plot side_by_side(Plot plot, const Case& c, const std::vector<double>& values) {
  const bool bars = c.joints.size() <= most_bars;
  Curve& curve = plot.curves.emplace_back(Curve{"", bars ? Curve::Style::bar : Curve::Style::dots});
  if (!bars) {
    plot.y = std::exchange(plot.x, {"Aperture before grouting (mm)", 0});
    for (const StageJoint& joint : c.joints) curve.x.push_back(1e3 * joint.fracture.aperture);
    curve.y = values;
    return plot;
  }
  for (std::size_t i = c.joints.size(); i-- > 0;) {
    const StageJoint& joint = c.joints[i];
    const double aperture = joint.fracture.aperture;
    if (values[i] > 0) {
      curve.x.push_back(0);
      curve.far.push_back(values[i]);
      curve.y.push_back(static_cast<double>(plot.y.categories.size()));
    }
    plot.y.categories.push_back(fmt::format(
        "{}: {}{}", joint.name, joint.count > 1 ? fmt::format("{} of ", joint.count) : "",
        aperture > 0 ? display::number(1e3 * aperture, 3) + " mm" : "split"));
  }
  return plot;
}

}  // namespace

std::vector<Plot> joint_plots(const Case& c, const RunResult& run) {
  if (run.joints.empty() || run.history.back().volume == 0) return {};
  std::vector<double> radii;
  std::vector<double> takes;
  for (std::size_t i = 0; i < run.joints.size(); ++i) {
    const Sample& last = run.joints[i].history.back();
    radii.push_back(last.volume > 0 ? last.radius : 0);
    takes.push_back(1e3 * c.joints[i].count * last.volume);
  }
  return {side_by_side({"joint-spreads",
                        "Spread in each joint",
                        "At the end of the run, from the axis of the hole.",
                        {"Radius (m)", 0},
                        {}},
                       c, radii),
          side_by_side({"joint-takes",
                        "Take of each joint",
                        "At the end of the run. Equal joints are summed.",
                        {"Take (L)", 0},
                        {}},
                       c, takes)};
}

}  // namespace groutflow
