#include "io/study/row.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "models/joints.hpp"
#include "models/pump/filling.hpp"
#include "models/sample_columns.hpp"

namespace groutflow {
namespace {

Figure last_value(const Case& c, const RunResult& result, const SampleColumn& column) {
  return {{column.name, column.units},
          column.applies_to(c) ? column.in(result.history.back()) : std::nan("")};
}

/// Adds a radial run's discretisation error estimate and its number of solver fallbacks.
void add_solver_figures(const RunResult& result, std::vector<Figure>& figures) {
  const std::optional<DiscretisationError>& error = result.discretisation_error;
  double uses = 0;
  for (const auto& [fallback, count] : result.fallbacks) uses += count;
  figures.push_back(
      {{"discretisation_error", "1", false, true}, error ? error->greatest() : std::nan("")});
  figures.push_back(
      {{"fallback_count", "1", false, true}, result.fallbacks.empty() ? std::nan("") : uses});
}

/// Adds what a stage of several joints, or one with a dead volume, has more.
void add_stage_figures(const Case& c, const RunResult& result, std::vector<Figure>& figures) {
  const double none = std::nan("");
  const Sample& last = result.history.back();
  const Sealing sealing = c.joints.empty() ? Sealing{none, {}, {}, {}} : sealing_of(c, result);
  figures.insert(
      figures.end(),
      {{{"least_radius", "m", true, true}, sealing.least_radius},
       {{"grouted_transmissivity", "1", true, true}, sealing.grouted_share.value_or(none)},
       {{"lugeon_left", "Lu", true, true}, sealing.lugeon_left.value_or(none)},
       {{"pumped_volume", "m3", true, true},
        c.borehole.dead_volume > 0 ? last.volume + Filling(c).volume(last.time) : none}});
}

void add_loss_figures(const Case& c, const RunResult& result, std::vector<Figure>& figures) {
  const Sample& last = result.history.back();
  const double none = std::nan("");
  for (const SampleColumn& column :
       {sample_column("leaked_volume"), sample_column("cake"), sample_column("drained_aperture"),
        sample_column("drained_heave")})
    figures.push_back(
        {{column.name, column.units, true, true}, column.applies_to(c) ? column.in(last) : none});
  figures.push_back(
      {{"stored_share", "1", true, true}, any_losses(c) ? last.stored_share() : none});
}

std::vector<Figure> named_figures(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const GroundResponse& peak = result.at_peak_heave();
  const auto place = [&c](const char* name, double heave, double value) {
    return Figure{{name, "m", false, true},
                  c.ground.overburden() && heave > 0 ? value : std::nan("")};
  };
  std::vector<Figure> all{place("heave_x", last.ground.heave, last.ground.heave_x),
                          place("heave_y", last.ground.heave, last.ground.heave_y),
                          place("peak_heave_x", peak.heave, peak.heave_x),
                          place("peak_heave_y", peak.heave, peak.heave_y)};
  if (result.plane) all.push_back({{"greatest_spread", "m", true, true}, last.greatest_spread()});
  if (result.plane) return all;
  add_solver_figures(result, all);
  add_stage_figures(c, result, all);
  add_loss_figures(c, result, all);
  return all;
}

}  // namespace

// The order is part of the journal's format.
std::vector<Figure> common_figures(const Case& c, const RunResult& result) {
  const auto at_end = [&](const SampleColumn& column) { return last_value(c, result, column); };
  const double none = std::nan("");
  const bool ground = c.ground.overburden().has_value();
  return {at_end(sample_column("time")),
          at_end(sample_column("radius")),
          at_end(sample_column("pressure")),
          at_end(sample_column("rate")),
          at_end(sample_column("aperture")),
          at_end(sample_column("volume")),
          at_end(sample_column("jacked_radius")),
          {{"gin", "Pa m3"}, result.final_gin()},
          {{"peak_pressure", "Pa"}, result.peak_pressure},
          at_end(sample_column("opening")),
          at_end(sample_column("opened_volume")),
          {{"jacking_time", "s"}, result.jacking_time.value_or(none)},
          {{"extra_take", "m3"}, result.extra_take.value_or(none)},
          at_end(sample_column("stress_intensity")),
          at_end(sample_column("heave")),
          at_end(sample_column("uplift")),
          {{"peak_heave", "m"}, ground ? result.peak(&GroundResponse::heave) : none},
          {{"peak_uplift", "1"}, ground ? result.peak(&GroundResponse::uplift) : none},
          {{"never_refuses", "1"},
           result.never_refuses ? static_cast<double>(*result.never_refuses) : none},
          {{"mass_error", "1", false}, result.mass_error()},
          {{"steps", "1", false}, static_cast<double>(result.steps)},
          {{"solve_seconds", "s", false}, result.solve_seconds}};
}

std::vector<Figure> result_figures(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const double none = std::nan("");
  std::vector<Figure> all = common_figures(c, result);
  if (const std::optional<PlaneResult>& plane = result.plane) {
    all.insert(all.end(), {{{"area", "m2"}, plane->area},
                           {{"x_min", "m"}, plane->extent.x_min},
                           {{"x_max", "m"}, plane->extent.x_max},
                           {{"y_min", "m"}, plane->extent.y_min},
                           {{"y_max", "m"}, plane->extent.y_max},
                           {{"remaining_flow", "1"}, plane->remaining_flow.value_or(none)},
                           {{"edge_time", "s", false}, plane->edge_time.value_or(none)}});
  }
  for (std::size_t i = 0; i < last.probes.size(); ++i) {
    all.push_back({{fmt::format("probe_{}_pressure", i + 1), "Pa"}, last.probes[i].pressure});
    all.push_back({{fmt::format("probe_{}_aperture", i + 1), "m"}, last.probes[i].aperture});
  }
  for (Figure& figure : named_figures(c, result)) all.push_back(std::move(figure));
  return all;
}

std::vector<Column> result_columns(std::size_t probes, bool planar) {
  RunResult result;
  if (planar) result.plane.emplace();
  result.history.emplace_back().probes.resize(probes);
  std::vector<Column> columns;
  for (auto& [column, value] : result_figures({}, result)) columns.push_back(std::move(column));
  return columns;
}

std::vector<double> result_numbers(const Case& c, const RunResult& result) {
  std::vector<double> numbers;
  for (const auto& [column, value] : result_figures(c, result)) {
    if (!column.named) numbers.push_back(value);
  }
  return numbers;
}

std::map<std::string, double> named_numbers(const Case& c, const RunResult& result) {
  std::map<std::string, double> numbers;
  for (const auto& [column, value] : named_figures(c, result)) {
    if (!std::isnan(value)) numbers[column.name] = value;
  }
  return numbers;
}

}  // namespace groutflow
