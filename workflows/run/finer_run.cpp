#include "workflows/run/finer_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/study/row.hpp"
#include "io/text/display.hpp"
#include "models/joints.hpp"
#include "workflows/run/analysis.hpp"

namespace groutflow {
namespace {

/// The refinement factor is 4, but only 2 for a plane or an elastic run with many cells, where 4
/// would take some sixty times as long.
int refinement_for(const Case& c, const RunResult& result) {
  const bool elastic = any_non_local(c);
  return c.plane || (elastic && result.radial_cells > 100) ? 2 : 4;
}

Case finer_case(const CaseFile& file, int refinement) {
  Case c = file.definition;
  if (!c.plane) {
    c.numerics.refinement *= refinement;
    return c;
  }
  YamlNode document = file.resolved;
  apply_override(document, fmt::format("plane.cell={:.17e} m", c.plane->grid.cell / refinement),
                 locate(file.resolved, "plane.cell"));
  return read_case(std::move(document)).definition;
}

/// Whether a figure is left out of the error estimate. Grout approaches rest asymptotically, so
/// neither the time of a refusal nor a vanishing final rate has a meaningful error.
bool negligible(const std::string& name, double greater, const RunResult& result) {
  const Sample& last = result.history.back();
  if (result.stop_reason == StopReason::refusal && (name == "time" || name == "rate")) return true;
  return greater == 0 || (name == "rate" && greater * last.time < resting_activity * last.volume);
}

std::vector<std::string> accuracy_warnings(const ErrorEstimate& estimate, const RunResult& result) {
  if (!completed(estimate.stop_reason))
    return {fmt::format("There is no estimate of the error: the finer run ended as \"{}\".",
                        name(estimate.stop_reason))};
  std::vector<std::string> warnings;
  if (estimate.stop_reason != result.stop_reason)
    warnings.push_back(
        fmt::format("The finer run met another stop, \"{}\", so this case is near "
                    "the border between the two.",
                    name(estimate.stop_reason)));
  for (const FigureError& figure : estimate.figures) {
    const bool important = figure.name == "radius" || figure.name == "volume" ||
                           figure.name == "peak_pressure" || figure.name == "time";
    if (important && figure.relative() > 0.01)
      warnings.push_back(
          fmt::format("The {} may be out by {}. {} for a closer figure.", figure.name,
                      display::percent(figure.relative()),
                      result.plane ? "Give a finer plane.cell" : "Raise numerics.refinement"));
  }
  return warnings;
}

}  // namespace

void check_refinable(const CaseFile& file) { static_cast<void>(finer_case(file, 2)); }

ErrorEstimate estimate_error(const CaseFile& file, const RunResult& result, const Ranks& ranks,
                             const Observer& observer) {
  ErrorEstimate estimate;
  estimate.refinement = refinement_for(file.definition, result);
  const Case c = finer_case(file, estimate.refinement);
  const RunResult finer = analyse(c, ranks, observer);
  estimate.stop_reason = finer.stop_reason;
  if (completed(finer.stop_reason)) {
    // Richardson extrapolation, assuming first order. That is the safe choice, because convergence
    // is only first order at a sharp edge.
    const double factor = estimate.refinement / (estimate.refinement - 1.0);
    const std::vector<Figure> own = result_figures(file.definition, result);
    const std::vector<Figure> other = result_figures(c, finer);
    for (std::size_t i = 0; i < own.size(); ++i) {
      const auto& [column, value] = own[i];
      const double difference = std::abs(value - other[i].second);
      if (!column.physical || std::isnan(difference) || column.name == "never_refuses" ||
          negligible(column.name, std::max(std::abs(value), std::abs(other[i].second)), result))
        continue;
      estimate.figures.push_back({column.name, value, other[i].second, factor * difference});
    }
  }
  estimate.warnings = accuracy_warnings(estimate, result);
  return estimate;
}

}  // namespace groutflow
