#include "workflows/run/finer_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/study/row.hpp"
#include "io/text/display.hpp"
#include "workflows/run/analysis.hpp"

namespace groutflow {
namespace {

/// A plane four times as fine would take some sixty times as long, and so would a fine elastic
/// mesh.
int refinement_for(const Case& c, const RunResult& result) {
  const bool elastic = c.fracture.non_local();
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

/// Grout creeps towards rest without end, so the time of a refusal and the last trace of a rate are
/// no figures to hold to account.
bool negligible(const std::string& name, double greater, const RunResult& result) {
  const Sample& last = result.history.back();
  if (result.stop_reason == StopReason::refusal && (name == "time" || name == "rate")) return true;
  return greater == 0 || (name == "rate" && greater * last.time < resting_activity * last.volume);
}

std::vector<std::string> doubts(const ErrorEstimate& estimate, const RunResult& result) {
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
    const bool weighty = figure.name == "radius" || figure.name == "volume" ||
                         figure.name == "peak_pressure" || figure.name == "time";
    if (weighty && figure.relative() > 0.01)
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
    // At a sharp edge the error falls only in step with the cells. That is the safe order to
    // assume.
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
  estimate.warnings = doubts(estimate, result);
  return estimate;
}

}  // namespace groutflow
