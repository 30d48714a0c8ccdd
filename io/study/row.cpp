#include "io/study/row.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace groutflow {
namespace {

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
  return all;
}

}  // namespace

// The order is part of the journal's format.
std::vector<Figure> common_figures(const Case& c, const RunResult& result) {
  const Sample& last = result.history.back();
  const double none = std::nan("");
  const bool ground = c.ground.overburden().has_value();
  const bool elastic = c.fracture.non_local();
  return {{{"time", "s"}, last.time},
          {{"radius", "m"}, last.radius},
          {{"pressure", "Pa"}, last.pressure},
          {{"rate", "m3/s"}, last.rate},
          {{"aperture", "m"}, last.aperture},
          {{"volume", "m3"}, last.volume},
          {{"jacked_radius", "m"}, last.jacked_radius},
          {{"gin", "Pa m3"}, result.final_gin()},
          {{"peak_pressure", "Pa"}, result.peak_pressure},
          {{"opening", "m"}, last.ground.opening},
          {{"opened_volume", "m3"}, last.ground.opened_volume},
          {{"jacking_time", "s"}, result.jacking_time.value_or(none)},
          {{"extra_take", "m3"}, result.extra_take.value_or(none)},
          {{"stress_intensity", "Pa m^0.5"}, elastic ? last.stress_intensity : none},
          {{"heave", "m"}, ground ? last.ground.heave : none},
          {{"uplift", "1"}, ground ? last.ground.uplift : none},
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
